#include <algorithm>
#include <deque>
#include <future>

#include <fmt/core.h>

#include "common/image/image_file.hpp"
#include "inspection/vision/capture/capture_folder.hpp"
#include "modules/controllers/controllers.hpp"

namespace lcdqa::inspection {
namespace {

constexpr std::size_t frames_decoded_ahead = 2;
constexpr std::size_t most_series_bytes = std::size_t{1} << 30U;

struct PendingFrame {
    CapturedFrame frame;
    std::filesystem::path file;
};

/// `shows` at the module's own size, or the reason why the module cannot show it.
modules::Content fitted_content(const modules::Content& shows, const modules::Module& module,
                                const std::string& place) {
    const modules::Geometry& glass = module.geometry;
    if (const auto* text = std::get_if<modules::RomText>(&shows)) {
        if (text->page >= modules::controller_type(module).capabilities.font_pages) {
            throw common::InputError(fmt::format("{}: {} has no such page of ROM characters", place, module.name));
        }
        const auto fills_line = [&glass](const auto& line) { return std::ssize(line) == glass.characters_per_line(); };
        if (std::ssize(text->lines) != glass.lines() || !std::ranges::all_of(text->lines, fills_line)) {
            throw common::InputError(fmt::format("{}: {} needs {} lines of {} codes", place, module.name, glass.lines(),
                                                 glass.characters_per_line()));
        }
        return shows;
    }
    const auto& given = std::get<modules::Bitmap>(shows);
    if (given.rows() == 1 && given.columns() == 1) {
        return modules::Bitmap(glass.rows, glass.columns, given.all_on());
    }
    const bool may_be_short = glass.layout == modules::Layout::segment;
    if (given.rows() != glass.rows || given.columns() > glass.columns ||
        (given.columns() < glass.columns && !may_be_short)) {
        throw common::InputError(fmt::format("{}: has {} rows of {}, but {} has {} rows of {}", place, given.rows(),
                                             given.columns(), module.name, glass.rows, glass.columns));
    }
    modules::Bitmap padded(glass.rows, glass.columns);
    for (int row = 0; row < given.rows(); ++row) {
        for (int column = 0; column < given.columns(); ++column) {
            padded.set({row, column}, given.at({row, column}));
        }
    }
    return padded;
}

std::vector<PendingFrame> frames_in_grading_order(const CaptureIndex& index, const modules::Module& module) {
    std::vector<PendingFrame> frames;
    for (std::size_t number = 0; number < index.frame_files.size(); ++number) {
        PendingFrame& pending = frames.emplace_back(index.capture.frames[number], index.frame_files[number]);
        pending.frame.shows = fitted_content(pending.frame.shows, module,
                                             fmt::format("{}: frames[{}].shows", index.file.string(), number));
    }
    for (const bool on : {true, false}) {
        const modules::Content filled = modules::Bitmap(module.geometry.rows, module.geometry.columns, on);
        const auto found = std::ranges::find_if(frames, [&filled](const PendingFrame& pending) {
            return pending.frame.check == modules::Check::elements && pending.frame.shows == filled;
        });
        if (found == frames.end()) {
            throw common::InputError(fmt::format("{}: frames: none shows {}, which is required", index.file.string(),
                                                 on ? "all-on" : "all-off"));
        }
        std::rotate(frames.begin(), found, found + 1);
    }
    return frames;
}

void require_size_of_first(const common::Image& image, common::Image& first, const std::filesystem::path& file) {
    if (first.width == 0) {
        first = {.width = image.width, .height = image.height};
    } else if (image.width != first.width || image.height != first.height) {
        throw common::InputError(fmt::format("{}: is {} x {} pixels, but the images before it are {} x {}",
                                             file.string(), image.width, image.height, first.width, first.height));
    }
}

}  // namespace

void stream_capture(const CaptureIndex& index, const modules::Module& module,
                    const std::function<void(const CapturedFrame&)>& take_frame,
                    const std::function<void(const Series&)>& take_series) {
    const std::vector<PendingFrame> frames = frames_in_grading_order(index, module);
    std::deque<std::future<common::Image>> decoding;
    std::size_t started = 0;
    const auto decode_ahead = [&] {
        for (; started < frames.size() && decoding.size() < frames_decoded_ahead; ++started) {
            decoding.push_back(std::async(std::launch::async, common::read_image, frames[started].file));
        }
    };
    decode_ahead();
    common::Image first_frame;
    for (const PendingFrame& pending : frames) {
        CapturedFrame frame = pending.frame;
        frame.image = decoding.front().get();
        decoding.pop_front();
        decode_ahead();
        require_size_of_first(frame.image, first_frame, pending.file);
        take_frame(frame);
    }

    common::Image first_image;
    std::size_t bytes = 0;
    for (std::size_t number = 0; number < index.series_files.size(); ++number) {
        Series series = index.capture.series[number];
        for (std::size_t image = 0; image < series.images.size(); ++image) {
            const std::filesystem::path& file = index.series_files[number][image];
            const common::Image& loaded = series.images[image].image = common::read_image(file);
            require_size_of_first(loaded, first_image, file);
            bytes += loaded.row_bytes() * loaded.height;
            if (bytes > most_series_bytes) {
                throw common::InputError(index.file.string() + ": series: over 1 GiB of pixels; save them smaller");
            }
        }
        take_series(series);
    }
}

Capture load_capture(const CaptureIndex& index, const modules::Module& module) {
    Capture capture = index.capture;
    capture.frames.clear();
    capture.series.clear();
    stream_capture(
        index, module, [&capture](const CapturedFrame& frame) { capture.frames.push_back(frame); },
        [&capture](const Series& series) { capture.series.push_back(series); });
    return capture;
}

}  // namespace lcdqa::inspection
