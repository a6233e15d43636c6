#include "hal/instruments/scanner.hpp"

#include <algorithm>
#include <utility>

#include "common/message/say.hpp"
#include "hal/instruments/serial_line.hpp"

namespace lcdqa::hal {
namespace {

constexpr std::string_view scan_endings = "\r\n\t\x03";

}  // namespace

Scanner::Scanner(const ScannerSettings& settings)
    : line_(std::make_unique<SerialLine>(settings.serial, say<"the scanner", "扫描枪">())), idle_(settings.idle) {}

Scanner::~Scanner() = default;

std::optional<std::string> Scanner::take_scan() {
    const std::size_t end = received_.find_first_of(scan_endings);
    if (end == std::string::npos) {
        // The start of a scan that is too long is kept, so that it is refused once, whole, when it ends.
        received_.resize(std::min(received_.size(), longest_barcode + 1));
        return std::nullopt;
    }
    std::string scan = received_.substr(0, end);
    received_.erase(0, end + 1);
    return scan;
}

std::optional<Barcode> Scanner::next(common::Duration wait) {
    const common::Duration deadline = clock_.now() + wait;
    for (bool time_left = true;; time_left = clock_.now() < deadline) {
        while (const std::optional<std::string> scan = take_scan()) {
            if (std::optional<Barcode> barcode = parse_barcode(*scan)) {
                return barcode;
            }
        }
        if (!time_left) {
            return std::nullopt;
        }
        const common::Duration until = received_.empty() ? deadline : std::min(deadline, last_byte_ + idle_);
        const std::string bytes = line_->read(until - clock_.now());
        if (!bytes.empty()) {
            received_ += bytes;
            last_byte_ = clock_.now();
        } else if (!received_.empty() && clock_.now() >= last_byte_ + idle_) {
            received_ += scan_endings.front();
        }
    }
}

}  // namespace lcdqa::hal
