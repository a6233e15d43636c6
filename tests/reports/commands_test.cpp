#include <nlohmann/json.hpp>
#include "common/image/image_file.hpp"
#include "db/maintenance/maintenance.hpp"
#include "db/results/results.hpp"
#include "tests/reports/pdf_text.hpp"

namespace lcdqa::reports {
namespace {

struct IssuingFixture : testing::RecordsFixture {
    nlohmann::json report(std::vector<std::string> arguments) const {
        arguments.insert(arguments.begin(), "report");
        arguments.emplace_back("--json");
        const testing::Finished finished = command(arguments);
        BOOST_REQUIRE_MESSAGE(finished.exit_code == 0, finished.err);
        return nlohmann::json::parse(finished.out);
    }
    nlohmann::json issue(const char* name) const { return report({"approval", "--lot", "L1", "--out", folder / name}); }
};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(report_command, IssuingFixture)

using nlohmann::json;

BOOST_AUTO_TEST_CASE(new_data_makes_a_revision_and_the_old_one_prints_unchanged) {
    store_good(2);
    const json first = issue("first.pdf");
    const std::string number = first["number"];
    testing::check_holds(testing::pdf_pages(folder / "first.pdf").at(0),
                         {number, first["digest"], "WRIT BY (编写): Bo"});
    BOOST_TEST(issue("again.pdf")["new"] == false);
    BOOST_TEST((bytes_of("again.pdf") == bytes_of("first.pdf")));
    BOOST_TEST(report({"show", number})["current"] == true);

    store("A3", testing::Flaw::spot);
    BOOST_TEST(report({"show", number})["current"] == false);
    const json second = issue("second.pdf");
    BOOST_TEST(second["number"] == number);
    BOOST_TEST(second["revision"] == 2);
    BOOST_TEST(second["digest"] != first["digest"]);
    report({"reprint", number, "--revision", "1", "--out", folder / "copy.pdf"});
    BOOST_TEST((bytes_of("copy.pdf") == bytes_of("first.pdf")));
    BOOST_TEST(db::verify(database).problem_count == 0);

    const testing::Finished unclear =
        command({"report", "answer", number, "--all-ok", "--signed-by", "Cy", "--signed-on", "2026-03-09"});
    BOOST_TEST(testing::contains(unclear.err, "which one the customer signed"));
}

BOOST_AUTO_TEST_CASE(a_draft_says_so_and_takes_no_number) {
    store_good(1);
    report({"unit", "--serial", "S1001", "--draft", "--out", folder / "a.pdf"});
    testing::check_holds(testing::pdf_text(folder / "a.pdf"), {"DRAFT"});
    BOOST_TEST(report({"list"})["reports"].empty());
}

BOOST_AUTO_TEST_CASE(only_six_oks_approve) {
    store_good(1);
    const std::string number = issue("a.pdf")["number"];
    const auto answered = [&](std::vector<std::string> ticks) {
        ticks.insert(ticks.begin(), {"answer", number, "--signed-by", "王伟", "--signed-on", "2026-03-09"});
        return report(ticks)["answers"].back()["approval"];
    };
    BOOST_TEST(answered({"--ok", "function,backlight"}) == "incomplete");
    BOOST_TEST(answered({"--all-ok", "--ng", "backlight", "--conclusions", "too dim"}) == "rejected");
    BOOST_TEST(answered({"--all-ok"}) == "approved");
    const json answers = report({"list"})["reports"][0]["answers"];
    BOOST_TEST(answers.size() == 3U);
    BOOST_TEST(answers[1]["conclusions"] == "too dim");
    BOOST_TEST(db::verify(database).problem_count == 0);
}

BOOST_AUTO_TEST_CASE(slips_exit_with_2_and_name_the_cause) {
    store_good(1);
    const std::string number = report({"lot", "--lot", "L1", "--out", folder / "a.pdf"})["number"];
    const auto refused = [this](const std::vector<std::string>& arguments, const std::string& words) {
        const testing::Finished finished = command(arguments);
        BOOST_TEST(finished.exit_code == 2);
        testing::check_holds(finished.err, {words});
    };
    refused({"report", "lot", "--lot", "L9", "--out", folder / "b.pdf"}, "L9");
    refused({"report", "unit", "--serial", "X", "--out", folder / "b.pdf"}, "no test of the serial");
    refused({"report", "reprint", number, "--revision", "2", "--out", folder / "b.pdf"}, "revision 2");
    refused({"report", "reprint", number, "--out", database.file()}, "the database itself");
    refused({"report", "answer", number, "--all-ok", "--signed-by", "Cy", "--signed-on", "2026-03-09"},
            "not an approval report");
    BOOST_TEST(!std::filesystem::exists(folder / "b.pdf"));
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_FIXTURE_TEST_SUITE(study_commands, testing::RecordsFixture)

using nlohmann::json;
using testing::check_holds;

BOOST_AUTO_TEST_CASE(spc_flags_a_drifting_current_while_every_unit_still_passes) {
    store_good(60);
    const std::vector<std::string> check{"spc", "--measurement", "supply_current", "--check"};
    BOOST_TEST(command(check).exit_code == 0);
    store_good(40, [this](auto& result) { *result.measurements[1].value += 0.01 * (stored - 60); });
    const testing::Finished finished = command(check);
    BOOST_TEST(finished.exit_code == 1);
    check_holds(finished.out, {"DRIFT: the latest 25 values", "0 outside the limits (0.05 – 20)", "Cpk"});

    BOOST_TEST(command({"spc", "--out", folder / "all.pdf"}).exit_code == 0);
    check_holds(testing::pdf_text(folder / "all.pdf"),
                {"DRIFT", "First-pass yield", "Moving range", "Histogram", "Rise time"});
}

BOOST_AUTO_TEST_CASE(spc_compares_stations_and_keeps_other_processes_out) {
    store_good(10);
    store_good(10, [](auto& result) {
        result.station = "line-2";
        *result.measurements[1].value += 1;
    });
    store("S1001", testing::Flaw::high_current);
    store("V1", testing::Flaw::high_current, [](auto& result) {
        result.lot = "V";
        result.simulated = true;
    });
    const json found = json::parse(command({"spc", "--json"}).out);
    BOOST_TEST(found["simulated"] == false);
    BOOST_TEST(found["yield"] == json::parse(R"([{"group": "2026-03-01", "units": 20, "passed": 20, "failed": 0}])"));
    for (const json& study : found["measurements"]) {
        BOOST_TEST(study["n"] == 20);
        BOOST_TEST((study["stations_differ"] == true) == (study["name"] == "supply_current"));
    }
    module = modules::load_module("GB082B");
    store("G1", testing::Flaw::none, [](auto& result) { result.lot = "G"; });
    check_holds(command({"spc"}).err, {"choose one with --module"});
}

BOOST_AUTO_TEST_CASE(an_export_charts_as_the_database_does) {
    store_good(12);
    store("S1001", testing::Flaw::high_current);
    store("X", testing::Flaw::station_fault);
    BOOST_REQUIRE(command({"export", "--out", folder / "a.csv"}).exit_code == 0);
    const json direct = json::parse(command({"spc", "--measurement", "rise_time", "--subgroup", "3", "--json"}).out);
    const json from_file = json::parse(command({"spc", folder / "a.csv", "--measurement", "rise_time", "--subgroup",
                                                "3", "--json", "--out", folder / "a.png"})
                                           .out);
    const json& study = from_file["measurements"][0];
    BOOST_TEST(study["chart"]["kind"] == "xbar");
    BOOST_TEST(study["cp"].is_null());
    BOOST_TEST(std::abs(study["cpk"].get<double>() - direct["measurements"][0]["cpk"].get<double>()) < 1e-3);
    BOOST_TEST(common::read_image(folder / "a.png").width > 1000);
}

BOOST_AUTO_TEST_CASE(grr_reads_a_file_and_draws_the_study) {
    const auto file =
        folder.write("a.csv", "part,operator,trial,value\n1,A,1,9.5\n1,A,2,10.5\n2,A,1,11.5\n2,A,2,12.5\n");
    const testing::Finished finished = command({"grr", file, "--json", "--check", "--out", folder / "a.pdf"});
    BOOST_TEST(finished.exit_code == 1);
    const json study = json::parse(finished.out);
    for (const auto& [key, variance] : {std::pair{"ev", 0.5}, {"av", 0}, {"grr", 0.5}, {"pv", 1.75}, {"tv", 2.25}}) {
        BOOST_TEST(std::abs(study[key].get<double>() - std::sqrt(variance)) < 1e-12);
    }
    BOOST_TEST(study["ndc"] == 2);
    check_holds(testing::pdf_text(folder / "a.pdf"), {"UNACCEPTABLE", "GRR is 47.14 %"});
}

BOOST_AUTO_TEST_CASE(a_guided_study_goes_on_where_it_stopped_and_stays_out_of_the_yield) {
    const auto guided = [this](const char* trials) {
        return command({"grr", "--study", "G1", "--module", "GB082B", "--bench", "virtual", "--parts", "P1,P2",
                        "--operators", "Ann", "--trials", trials, "--json"});
    };
    check_holds(guided("2").err, {"1 of 4, trial 1: Ann tests P", "4 of 4"});
    const testing::Finished resumed = guided("3");
    BOOST_TEST(resumed.err.starts_with("5 of 6, trial 3"), resumed.err);
    const json study = json::parse(resumed.out);
    BOOST_TEST(study["trials"] == 3);
    BOOST_TEST(study["simulated"] == true);
    BOOST_TEST(study["pv"] > study["grr"]);
    BOOST_TEST(json::parse(command({"grr", "--study", "G1", "--json"}).out) == study);
    BOOST_TEST(db::count_results(database, {}) == 0);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace lcdqa::reports
