#include "common/message/phrase.hpp"

#include <utility>

namespace lcdqa::common {
namespace {

// Phrases are listed before main() starts, so no lock is needed.
constinit const Phrase* latest_phrase = nullptr;

}  // namespace

const Phrase& Phrase::enlist() noexcept {
    earlier_ = std::exchange(latest_phrase, this);
    return *this;
}

std::vector<const Phrase*> all_phrases() {
    std::vector<const Phrase*> phrases;
    for (const Phrase* phrase = latest_phrase; phrase != nullptr; phrase = phrase->earlier_) {
        phrases.push_back(phrase);
    }
    return phrases;
}

}  // namespace lcdqa::common
