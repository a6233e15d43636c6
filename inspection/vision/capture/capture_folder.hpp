#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "inspection/vision/capture/capture.hpp"
#include "modules/module.hpp"

namespace lcdqa::inspection {

inline constexpr int most_capture_frames = 256;
inline constexpr int most_series_images = 4096;

/// Texts of files that a capture must be graded by, and that another station may not have. Each may be empty.
struct CaptureEnclosures {
    std::string module;
    std::string criteria;
    std::string reference;
};

/// What capture.json says; docs/test-engineers/formats.md describes it. Paths are known to lie inside the folder.
struct CaptureIndex {
    std::filesystem::path file;
    Capture capture;  ///< With no image loaded, and bitmaps of whatever size the file gave.
    std::vector<std::filesystem::path> frame_files;
    std::vector<std::vector<std::filesystem::path>> series_files;
    std::filesystem::path module_file;
    std::filesystem::path criteria_file;
    std::filesystem::path reference_file;
};

/// `folder` may also be its capture.json. Throws InputError that names the place in the file.
CaptureIndex read_capture_index(const std::filesystem::path& folder);
CaptureIndex parse_capture_index(const std::string& text, const std::filesystem::path& file);

/// Hands over all-off, all-on, the other frames and then the series, decoding the next while one is in use, so that
/// memory does not grow with their number. Throws InputError for a bad image, or a pattern that `module` cannot show.
void stream_capture(const CaptureIndex& index, const modules::Module& module,
                    const std::function<void(const CapturedFrame&)>& take_frame,
                    const std::function<void(const Series&)>& take_series);
Capture load_capture(const CaptureIndex& index, const modules::Module& module);

/// capture.json is written last, so a folder that has one is whole.
void save_capture(const std::filesystem::path& folder, const Capture& capture,
                  const CaptureEnclosures& enclosures = {});

}  // namespace lcdqa::inspection
