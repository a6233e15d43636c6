#pragma once

/// The steps of a test, in order. The camera's findings add their own after `grading`.
namespace lcdqa::app::step {

inline constexpr const char* power = "power";
inline constexpr const char* initialise = "initialise";
inline constexpr const char* ram = "ram";
inline constexpr const char* electrical = "electrical";
inline constexpr const char* stuck_keys = "stuck-keys";
inline constexpr const char* patterns = "patterns";
inline constexpr const char* supply_margin = "supply-margin";
inline constexpr const char* key_presses = "key-presses";
inline constexpr const char* grading = "grading";
inline constexpr const char* visual = "visual";  ///< In place of `grading`, with no camera.

}  // namespace lcdqa::app::step
