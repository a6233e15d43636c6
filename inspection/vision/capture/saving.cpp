#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "common/files.hpp"
#include "common/image/image_file.hpp"
#include "inspection/vision/capture/capture_folder.hpp"

namespace lcdqa::inspection {
namespace {

nlohmann::ordered_json shows_json(const modules::Content& shows) {
    if (const auto* text = std::get_if<modules::RomText>(&shows)) {
        return {{"rom", text->lines}, {"page", text->page}};
    }
    const auto& bitmap = std::get<modules::Bitmap>(shows);
    if (bitmap.all_off() || bitmap.all_on()) {
        return bitmap.all_on() ? "all-on" : "all-off";
    }
    return bitmap.to_rows();
}

nlohmann::ordered_json saved_series(const std::filesystem::path& folder, const Series& series, std::size_t number) {
    const auto in_ms = [](common::Duration time) { return static_cast<double>(time.count()) / 1e6; };
    nlohmann::ordered_json images = nlohmann::ordered_json::array();
    for (const TimedImage& timed : series.images) {
        const std::string file =
            fmt::format("series/{}-{}-{:03}.png", number, common::name_of(series.kind), images.size());
        common::write_image(folder / file, timed.image);
        images.push_back({{"file", file}, {"time_ms", in_ms(timed.time)}});
    }
    return {{"kind", common::name_of(series.kind)}, {"exposure_ms", in_ms(series.exposure)}, {"images", images}};
}

}  // namespace

void save_capture(const std::filesystem::path& folder, const Capture& capture, const CaptureEnclosures& enclosures) {
    common::make_folder(capture.series.empty() ? folder : folder / "series");
    // An older index must not vouch for a mixture of old and new frames.
    std::error_code absent;
    std::filesystem::remove(folder / "capture.json", absent);

    nlohmann::ordered_json index{{"format", 1},
                                 {"module", capture.module},
                                 {"serial", capture.serial},
                                 {"simulated", capture.simulated},
                                 {"gamma", capture.optics.gamma}};
    if (capture.optics.pixel_pitch) {
        index["mm_per_pixel"] = capture.optics.pixel_pitch->value;
    }
    const auto enclose = [&](const char* key, const char* file, const std::string& bytes) {
        if (!bytes.empty()) {
            common::write_file(folder / file, bytes);
            index[key] = file;
        }
    };
    enclose("module_file", "module.toml", enclosures.module);
    enclose("criteria_file", "criteria.toml", enclosures.criteria);
    enclose("reference_file", "golden.ref", enclosures.reference);

    index["frames"] = nlohmann::ordered_json::array();
    for (const CapturedFrame& frame : capture.frames) {
        const std::string file = fmt::format("frame-{:02}.png", index["frames"].size());
        common::write_image(folder / file, frame.image);
        index["frames"].push_back({{"file", file},
                                   {"name", frame.name},
                                   {"check", common::name_of(frame.check)},
                                   {"shows", shows_json(frame.shows)}});
    }
    for (std::size_t number = 0; number < capture.series.size(); ++number) {
        index["series"].push_back(saved_series(folder, capture.series[number], number));
    }
    common::write_file(folder / "capture.json", index.dump(1) + "\n");
}

}  // namespace lcdqa::inspection
