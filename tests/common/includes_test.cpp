#include <map>

#include <boost/test/unit_test.hpp>

#include "common/files.hpp"
#include "common/text/text.hpp"
#include "tests/support/support.hpp"

namespace lcdqa::common {

BOOST_AUTO_TEST_SUITE(include_directions)

/// Each part, by the start of its path, and the starts of what it may include.
const std::map<std::string, std::vector<std::string>>& allowed_includes() {
    static const std::map<std::string, std::vector<std::string>> table{
        {"common/", {"common/"}},
        {"hal/", {"common/", "hal/"}},
        {"modules/", {"common/", "hal/", "modules/"}},
        {"fixtures/", {"common/", "hal/", "modules/", "fixtures/"}},
        {"inspection/", {"common/", "modules/", "inspection/"}},
        {"db/", {"common/", "modules/", "inspection/", "db/"}},
        {"reports/", {"common/", "modules/", "inspection/", "db/", "reports/"}},
        {"app/station/",
         {"common/", "hal/", "modules/", "fixtures/", "inspection/", "db/", "reports/", "app/station/"}},
        {"app/cli/",
         {"common/", "hal/", "modules/", "fixtures/", "inspection/", "db/", "reports/", "app/station/", "app/cli/"}},
        {"app/gui/",
         {"common/", "hal/", "modules/", "fixtures/", "inspection/", "db/", "reports/", "app/station/", "app/gui/"}}};
    return table;
}

/// Calls `check` with each file under `part` and each header of the project that it includes.
void for_each_include(const std::string& part, const std::function<void(std::string, std::string)>& check) {
    int includes = 0;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(testing::source_root() / part)) {
        if (entry.path().extension() != ".cpp" && entry.path().extension() != ".hpp") {
            continue;
        }
        for (const std::string& line : split(read_text(entry.path(), mebibyte), '\n')) {
            if (!line.starts_with("#include")) {
                continue;
            }
            const std::size_t start = line.find_first_of("\"<") + 1;
            const std::string header = line.substr(start, line.find_first_of("\">", start) - start);
            if (line[start - 1] == '"' || std::filesystem::is_regular_file(testing::source_root() / header)) {
                check(entry.path().lexically_relative(testing::source_root()).string(), header);
                ++includes;
            }
        }
    }
    BOOST_TEST(includes > 0, "nothing was found in " << part);
}

BOOST_AUTO_TEST_CASE(includes_run_one_way) {
    for (const auto& rule : allowed_includes()) {
        for_each_include(rule.first, [&rule](const std::string& file, const std::string& header) {
            const auto begins_it = [&header](const std::string& part) { return header.starts_with(part); };
            BOOST_TEST(std::ranges::any_of(rule.second, begins_it), file << " includes " << header);
        });
    }
}

BOOST_AUTO_TEST_CASE(the_virtual_bench_knows_no_driver) {
    for_each_include("fixtures/virtual/", [](const std::string& file, const std::string& header) {
        for (const char* driver : {"modules/pattern", "modules/test_plan", "modules/controllers/", "hal/mpsse",
                                   "hal/chips/", "fixtures/socket", "fixtures/powered_unit", "fixtures/board"}) {
            BOOST_TEST(!header.starts_with(driver), file << " includes " << header);
        }
    });
}

BOOST_AUTO_TEST_CASE(the_station_reaches_the_simulator_only_through_bench_and_attendant) {
    // These two list the faults that a user can ask for.
    const std::vector<std::string> menus{"app/cli/framework/bench_options.cpp", "app/gui/shell/banner.cpp"};
    for (const char* part : {"app/", "fixtures/"}) {
        for_each_include(part, [&menus](const std::string& file, const std::string& header) {
            const bool simulation =
                file.starts_with("app/station/simulation/") || file.starts_with("fixtures/virtual/");
            const bool menu = header == "fixtures/virtual/faults.hpp" && std::ranges::count(menus, file) > 0;
            BOOST_TEST((simulation || menu || !header.starts_with("fixtures/virtual/")),
                       file << " includes " << header);
        });
    }
    for_each_include("app/station/", [](const std::string& file, const std::string& header) {
        const bool chooses_bench =
            file.starts_with("app/station/simulation/") || file == "app/station/bench_profile.cpp";
        BOOST_TEST((chooses_bench || !header.starts_with("app/station/simulation/")), file << " includes " << header);
    });
}

BOOST_AUTO_TEST_CASE(the_sequence_cannot_tell_a_simulated_bench_from_a_real_one) {
    int files = 0;
    for (const auto& entry :
         std::filesystem::recursive_directory_iterator(testing::source_root() / "app/station/sequence")) {
        if (entry.is_regular_file()) {
            const std::string code = read_text(entry.path(), mebibyte);
            for (const char* word : {"simulated", "dynamic_cast", "virtual_bench", "profile()"}) {
                BOOST_TEST(!testing::contains(code, word), entry.path() << " has " << word);
            }
            ++files;
        }
    }
    BOOST_TEST(files > 0);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace lcdqa::common
