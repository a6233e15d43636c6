#pragma once

#include <stdexcept>
#include <string>
#include <utility>

#include "common/message/message.hpp"

namespace lcdqa::common {

/// An error that a person will read. what() is its English.
class Error : public std::runtime_error {
public:
    explicit Error(Message message) : std::runtime_error(message.english()), message_(std::move(message)) {}

    const Message& message() const { return message_; }

private:
    Message message_;
};

/// Of any exception. One from a library has only its English.
Message message_of(const std::exception& error);

/// Something that the user gave is wrong. The message names the file, the place and the cause.
class InputError : public Error {
public:
    using Error::Error;
};

/// Which part of the station is at fault, so that a screen can give the remedy in the operator's language.
enum class FaultKind {
    fixture_missing,
    fixture_permission,
    fixture_busy,
    fixture_link,  ///< Unplugged, hung or out of step.
    meter,
    instrument,
    supply,  ///< The fixture's own rails are wrong.
    socket_empty,
    camera_missing,
    camera_frozen,
    camera_dark,
    camera_saturated,
    camera_defocused,
    camera_orientation,  ///< The picture is turned or mirrored otherwise than the settings say.
    no_panel,
    no_reference,
    calibration,
    storage,
    disk_full,
    stopped,  ///< By the operator or a signal.
    internal,
};

/// What an operator can do about any fault of this kind. A fault's own remedy is for an engineer.
Words operator_remedy(FaultKind kind);

/// The station cannot go on. Never a judgement of the unit.
class StationFault : public Error {
public:
    StationFault(FaultKind kind, Message cause, Message remedy)
        : Error(with_colon(cause, remedy)), kind_(kind), cause_(std::move(cause)), remedy_(std::move(remedy)) {}

    FaultKind kind() const { return kind_; }
    const Message& cause() const { return cause_; }
    const Message& remedy() const { return remedy_; }

private:
    FaultKind kind_;
    Message cause_;
    Message remedy_;
};

}  // namespace lcdqa::common
