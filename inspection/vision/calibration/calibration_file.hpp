#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace lcdqa::inspection {

struct Calibration;

/// The date of its newest part and a digest of its contents, as in 2026-03-01-9f2c41d7.
std::string calibration_name(const Calibration& calibration);

inline constexpr std::size_t max_calibration_bytes = std::size_t{1} << 29U;

/// Both throw InputError for a damaged file.
Calibration load_calibration(const std::filesystem::path& file);
Calibration decode_calibration(std::string_view bytes, std::string_view source);

std::string encode_calibration(const Calibration& calibration);
/// Atomic; makes the folder if need be.
void save_calibration(const std::filesystem::path& file, const Calibration& calibration);

}  // namespace lcdqa::inspection
