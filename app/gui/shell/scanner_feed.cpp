#include "app/gui/shell/scanner_feed.hpp"

#include "fixtures/wiring.hpp"
#include "hal/instruments/scanner.hpp"

namespace lcdqa::app::gui {

ScannerFeed::ScannerFeed(const std::string& fixture, std::function<void(const hal::Barcode&)> scanned, OnProblem failed)
    : scanned_(std::move(scanned)),
      failed_(std::move(failed)),
      thread_([this, fixture](const std::stop_token& stop) { listen(fixture, stop); }) {}

void ScannerFeed::listen(const std::string& fixture, const std::stop_token& stop) {
    constexpr std::chrono::milliseconds beat(50);
    std::optional<hal::ScannerSettings> settings;
    try {
        settings = fixtures::load_wiring(fixture).scanner;
    } catch (const common::InputError& error) {
        report({std::nullopt, error.message()});
    }
    std::optional<hal::Scanner> scanner;
    bool fault_told = false;
    while (settings && !stop.stop_requested()) {
        try {
            if (!scanner) {
                scanner.emplace(*settings);
                fault_told = false;
            }
            if (const std::optional<hal::Barcode> barcode = scanner->next(beat)) {
                QMetaObject::invokeMethod(&mailbox_, [this, barcode] { scanned_(*barcode); }, Qt::QueuedConnection);
            }
        } catch (const common::InputError& error) {
            report({std::nullopt, error.message()});
        } catch (const common::StationFault& fault) {
            scanner.reset();
            if (!std::exchange(fault_told, true)) {
                report({fault.kind(), fault.message()});
            }
            std::this_thread::sleep_for(beat);
        }
    }
}

void ScannerFeed::report(Problem problem) {
    QMetaObject::invokeMethod(&mailbox_, [this, told = std::move(problem)] { failed_(told); }, Qt::QueuedConnection);
}

}  // namespace lcdqa::app::gui
