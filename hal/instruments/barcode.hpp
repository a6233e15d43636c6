#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace lcdqa::hal {

inline constexpr std::size_t longest_barcode = 4096;

enum class LabelFormat { plain, gs1, iso_15434 };

struct Barcode {
    std::string text;       ///< Without framing and AIM prefix.
    std::string symbology;  ///< The AIM prefix, such as "]C1"; empty when the scanner sent none.
    LabelFormat format = LabelFormat::plain;
    // A plain label has none of these.
    std::optional<std::string> gtin;
    std::optional<std::string> lot;
    std::optional<std::string> serial;
    std::optional<std::string> unique_id;    ///< A serial with the maker's code in front of it.
    std::optional<std::string> part_number;  ///< The maker's.
    std::vector<std::string> other_numbers;  ///< For the part, such as a customer's.

    /// What to record as the unit's serial number. Throws InputError for a structured label that has none.
    std::string unit_serial() const;
};

/// One scan, from a serial scanner or typed by one that acts as a keyboard, with or without its line ending.
/// Empty for a blank line. Throws InputError for broken GS1 or ISO 15434 data, control characters, or text that is not
/// UTF-8.
std::optional<Barcode> parse_barcode(std::string_view scan);

}  // namespace lcdqa::hal
