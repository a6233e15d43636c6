#include <boost/test/unit_test.hpp>

#include <random>

#include "common/error.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/support.hpp"

namespace lcdqa::fuzz {
BOOST_AUTO_TEST_SUITE(fuzz_targets)

const std::vector<Target> all_targets{capture(), faults(), png(),   reference(), scanner(),
                                      scpi(),    study(),  table(), text(),      workbook()};

bool accepted_or_refused_cleanly(const Target& target, const std::string& bytes) {
    try {
        target.parse(bytes);
    } catch (const std::exception& error) {
        return dynamic_cast<const common::InputError*>(&error) != nullptr ||
               dynamic_cast<const common::StationFault*>(&error) != nullptr;
    }
    return true;
}

// A seed that is refused would leave the fuzzer at the parser's front door.
BOOST_AUTO_TEST_CASE(every_seed_is_accepted) {
    for (const Target& target : all_targets) {
        for (const std::string& seed : target.seeds()) {
            BOOST_TEST(testing::error_of([&] { target.parse(seed); }) == "", "the seed " << seed.substr(0, 60));
        }
    }
}

BOOST_AUTO_TEST_CASE(a_cut_or_changed_seed_is_accepted_or_refused_cleanly) {
    std::mt19937 random(1);
    for (const Target& target : all_targets) {
        const std::vector<std::string> seeds = target.seeds();
        for (std::size_t round = 0; round < 300; ++round) {
            std::string bytes = seeds[round % seeds.size()];
            bytes[random() % bytes.size()] = static_cast<char>(random());
            bytes.resize(random() % 3 == 0 ? random() % bytes.size() : bytes.size());
            BOOST_TEST(accepted_or_refused_cleanly(target, bytes), bytes.substr(0, 200));
        }
    }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace lcdqa::fuzz
