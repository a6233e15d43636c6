#pragma once

#include <string_view>

#include "common/message/message.hpp"
#include "hal/instruments/barcode.hpp"

// The structured data that a label may carry. Each reader fills in the barcode's fields, or throws InputError.
namespace lcdqa::hal {

inline constexpr char group_separator = '\x1D';
inline constexpr char record_separator = '\x1E';
inline constexpr char end_of_transmission = '\x04';

/// GS1 element strings, with separators or with their identifiers in brackets.
void read_gs1_fields(std::string_view data, Barcode& barcode);
/// Returns false for text that is no GS1 Digital Link address.
bool read_digital_link(std::string_view text, Barcode& barcode);
bool is_iso_15434(std::string_view text);
void read_iso_15434(std::string_view text, Barcode& barcode);

/// `cause` reads on from "the barcode".
[[noreturn]] void refuse_scan(const common::Message& cause);

}  // namespace lcdqa::hal
