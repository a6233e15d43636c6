#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "common/message/message.hpp"
#include "hal/instruments/serial_settings.hpp"

namespace lcdqa::hal {

/// An open serial port with blocking calls, for any one thread at a time. Every failure is a StationFault.
class SerialLine {
public:
    /// `device` is for messages: "supply", "scanner".
    SerialLine(const SerialSettings& settings, common::Message device);
    ~SerialLine();

    void write(std::string_view bytes);
    /// What has arrived, waiting up to `wait` for the first byte. Empty when nothing came.
    std::string read(common::Duration wait);

    [[noreturn]] void fail(const common::Message& cause, const common::Message& remedy) const;

private:
    class PortThread;

    SerialSettings settings_;
    common::Message device_;
    std::unique_ptr<PortThread> thread_;
};

}  // namespace lcdqa::hal
