#include <algorithm>

#include "inspection/vision/capture/capture_folder.hpp"
#include "tests/fuzz/targets.hpp"

namespace lcdqa::fuzz {
namespace {

std::vector<std::string> capture_seeds() {
    return {R"({"format": 1, "module": "GB082B", "serial": "A1", "gamma": 2.2, "mm_per_pixel": 0.025, "frames": [
                {"file": "off.png", "shows": "all-off"}, {"file": "more/on.png", "shows": "all-on"},
                {"file": "2.png", "shows": ["1010", "01"]}]})"};
}

void parse_any_index(std::string_view bytes) {
    const inspection::CaptureIndex index = inspection::parse_capture_index(std::string(bytes), "/unit/capture.json");
    require(index.frame_files.size() == index.capture.frames.size(), "each frame has a file");
    require(std::ranges::all_of(index.frame_files,
                                [](const auto& file) { return file.lexically_normal().string().starts_with("/unit"); }),
            "no path leaves the folder");
}

}  // namespace

Target capture() {
    return {capture_seeds, parse_any_index};
}

}  // namespace lcdqa::fuzz
