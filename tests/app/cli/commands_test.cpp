#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>

#include "common/files.hpp"
#include "common/paths.hpp"
#include "common/text/text.hpp"
#include "tests/support/support.hpp"

namespace lcdqa::app::cli {

BOOST_AUTO_TEST_SUITE(station_commands)

using testing::contains;
using testing::Finished;

struct Shell {
    Finished test(std::vector<std::string> more, std::string_view input = "") const {
        more.insert(more.begin(), {"test", "--module", "GB082B", "--serial", "007", "--plan", "quick", "--json", "--db",
                                   folder / "records.db"});
        return testing::lcdqa(std::move(more), input);
    }

    testing::TempFolder folder;
};

/// The commands that a --help lists.
std::vector<std::string> listed_commands(const std::string& help) {
    std::vector<std::string> commands;
    bool listing = false;
    for (const std::string& line : common::split(help, '\n')) {
        if (!line.starts_with(' ')) {
            listing = line.ends_with(':') && !line.starts_with("Example") && !line.starts_with("Exit") &&
                      line != "Options:" && line != "Positionals:";
        } else if (listing && line.size() > 2 && line[2] != ' ') {
            commands.push_back(line.substr(2, line.find(' ', 2) - 2));
        }
    }
    return commands;
}

BOOST_AUTO_TEST_CASE(every_command_has_help_with_an_example_and_a_place_in_the_manual) {
    const std::string manual =
        common::read_text(testing::source_root() / "docs/test-engineers/commands.md", common::mebibyte);
    const std::vector<std::string> commands = listed_commands(testing::lcdqa({"--help"}).out);
    BOOST_TEST(commands.size() >= 20U);
    for (const std::string& command : commands) {
        const Finished help = testing::lcdqa({command, "--help"});
        BOOST_TEST((help.exit_code == 0 && contains(help.out, "  lcdqa " + command)), command);
        BOOST_TEST(contains(manual, "`" + command + "`"), command << " is not in docs/test-engineers/commands.md");
    }
}

BOOST_FIXTURE_TEST_CASE(a_result_has_the_promised_fields, Shell) {
    const Finished run = test({"--bench", "virtual", "--fault", "spot=12,7,0.4", "--fault", "missing=3,7"});
    const auto result = nlohmann::json::parse(run.out);
    BOOST_TEST(run.exit_code == 1);
    BOOST_TEST((result["format"] == 1 && result["serial"] == "007" && result["verdict"] == "fail"));
    BOOST_TEST((result["simulated"] == true && result["cycle"]["frames"] == 4));
    BOOST_TEST((result["cycle"]["seconds"] > 1 && result["cycle"]["floor_seconds"] > 1));
    const auto with = [&result](const char* list, const char* key, const char* value) {
        for (const nlohmann::json& entry : result.at(list)) {
            if (entry.at(key) == value) {
                return entry;
            }
        }
        throw std::runtime_error(std::string("there is no ") + value);
    };
    const nlohmann::json current = with("measurements", "name", "supply_current");
    BOOST_TEST((current["unit"] == "mA" && current["min"] == 0.05 && current["max"] == 1));
    BOOST_TEST(with("defects", "kind", "missing")["elements"].dump() == "[[3,7]]");
    const nlohmann::json spot = with("defects", "kind", "spot");
    BOOST_TEST(spot.at("diameter_mm").get<double>() == 0.4, boost::test_tools::tolerance(0.05));
    BOOST_TEST(spot.at("x_mm").get<double>() == 12, boost::test_tools::tolerance(0.01));
    BOOST_TEST(spot.at("y_mm").get<double>() == 7, boost::test_tools::tolerance(0.01));
}

BOOST_FIXTURE_TEST_CASE(exit_codes_tell_the_verdicts_from_bad_usage, Shell) {
    BOOST_TEST(test({"--bench", "virtual", "--no-camera", "--attended"}, "y\ny\ny\ny\n").exit_code == 0);
    BOOST_TEST(test({"--bench", "virtual", "--no-camera", "--attended"}, "y\nn\n").exit_code == 1);
    BOOST_TEST(test({"--bench", "virtual", "--fault", "mising=1,1"}).exit_code == 2);
    BOOST_TEST(test({}).exit_code == 2);
    BOOST_TEST(test({"--bench", "virtual", "--no-camera", "--fault", "absent"}).exit_code == 3);
    BOOST_TEST(test({"--bench", "virtual", "--no-camera"}).exit_code == 4);
}

BOOST_FIXTURE_TEST_CASE(a_fixture_that_is_not_there_is_a_station_fault_and_never_simulated, Shell) {
    // No real fixture has this serial number, so one that is plugged in is left alone.
    const std::string reference = common::read_text(common::find_data_file("fixtures", "reference"), common::mebibyte);
    const std::string fixture =
        folder.write("mine.toml", testing::replaced(reference, "serial = \"\"", "serial = \"NONE\""));
    const Finished run = test({"--bench", fixture});
    const auto result = nlohmann::json::parse(run.out);
    BOOST_TEST(run.exit_code == 3);
    BOOST_TEST((result["verdict"] == "error" && result["simulated"] == false));
    BOOST_TEST((result["fault"]["kind"] == "fixture-missing" && !result["fault"]["remedy"].get<std::string>().empty()));
    BOOST_TEST(test({"--bench", fixture, "--fault", "dead"}).exit_code == 2);
}

BOOST_FIXTURE_TEST_CASE(teach_takes_several_captures_or_live_units_and_says_what_it_learned, Shell) {
    const auto teach = [this](std::vector<std::string> more) {
        more.insert(more.begin(), "teach");
        more.insert(more.end(), {"--out", folder / "golden.ref", "--json"});
        return testing::lcdqa(std::move(more));
    };
    for (const std::string seed : {"1", "2"}) {
        testing::lcdqa({"test", "--module", "GB082B", "--serial", "G" + seed, "--bench", "virtual", "--plan", "quick",
                        "--seed", seed, "--capture", folder / seed, "--db", folder / "records.db"});
    }
    const auto saved = nlohmann::json::parse(teach({folder / "1", folder / "2"}).out);
    BOOST_TEST(saved["name"] == "G1, G2");
    BOOST_TEST(contains(saved["learned"][0].get<std::string>(), "From 2 golden units"));
    BOOST_TEST(test({"--bench", "virtual", "--reference", folder / "golden.ref"}).exit_code == 0);

    const Finished twice = teach({folder / "1", folder / "1"});
    BOOST_TEST((twice.exit_code == 2 && contains(twice.err, (folder / "1").string())), twice.err);
    BOOST_TEST(teach({folder / "1", "--units", "2"}).exit_code == 2);

    const Finished live = teach({"--module", "JHB7021A", "--bench", "virtual", "--units", "2"});
    BOOST_TEST(nlohmann::json::parse(live.out)["name"] == "golden-1, golden-2", live.out);
}

BOOST_FIXTURE_TEST_CASE(sigterm_ends_a_held_pattern_in_good_order, Shell) {
    const char* const script = R"("$0" show --module GB082B --bench virtual --text Hi > "$1" &
        until [ -s "$1" ] || ! kill -0 $!; do sleep 0.1; done; kill -TERM $!; wait $!)";
    const Finished run = testing::run({"bash", "-c", script, common::program_prefix() / "bin/lcdqa", folder / "out"});
    BOOST_TEST(run.exit_code == 0, run.err);
    BOOST_TEST(contains(common::read_text(folder / "out", common::mebibyte), "supply_current"));
}

BOOST_FIXTURE_TEST_CASE(the_demo_leaves_records_images_and_reports, Shell) {
    const Finished run = testing::lcdqa({"demo", "--module", "JHB7021A", "--dir", folder / "demo"});
    BOOST_TEST(run.exit_code == 0, run.out << run.err);
    for (const char* file :
         {"demo.db", "images/JHB7021A-D1-005.jpg", "reports/JHB7021A-SAMPLES-1.pdf", "reports/JHB7021A-LOT-1.pdf"}) {
        BOOST_TEST(std::filesystem::exists(folder / "demo" / file), file);
    }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace lcdqa::app::cli
