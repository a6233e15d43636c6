#include "app/station/sequence/attendant.hpp"

#include "fixtures/handler.hpp"

namespace lcdqa::app {

std::optional<bool> BenchAttendant::pattern_is_right(const modules::Pattern& pattern) {
    return person_.pattern_is_right(pattern);
}

bool BenchAttendant::ask_for_key(int key) {
    const bool asked = person_.ask_for_key(key);
    if (handler_ != nullptr) {
        handler_->press_key(key);
    }
    return asked || handler_ != nullptr;
}

bool BenchAttendant::wipe(const WipeOffer& offer) {
    const bool wanted = person_.wipe(offer);
    if (wanted && handler_ != nullptr) {
        handler_->wipe();
    }
    return wanted;
}

}  // namespace lcdqa::app
