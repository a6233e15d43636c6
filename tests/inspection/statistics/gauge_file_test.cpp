#include "inspection/statistics/gauge_file.hpp"

#include <boost/test/unit_test.hpp>

#include <algorithm>

#include <fmt/core.h>

#include "tests/support/support.hpp"

namespace lcdqa::inspection {
namespace {

struct GaugeFileCase : testing::TempFolder {
    /// Each reading as the last letters of its part and operator and its value, sorted; or the refusal.
    std::string read(std::string_view bytes, const common::TableOptions& options = {}) {
        std::vector<std::string> words;
        const std::string error = testing::error_of([&] {
            for (const GaugeReading& each : read_gauge_file(write("a.csv", bytes), "", options).readings) {
                words.push_back(fmt::format("{}{}={}", each.part.back(), each.operator_name.back(), each.value));
            }
        });
        std::ranges::sort(words);
        return error + common::join(words, " ");
    }
    void refused(const std::string& bytes, std::string_view cause) {
        BOOST_TEST(testing::contains(read(bytes), cause), read(bytes) << " lacks " << cause);
    }
};

BOOST_FIXTURE_TEST_SUITE(gauge_file, GaugeFileCase)

BOOST_AUTO_TEST_CASE(a_gauge_sheet_is_read_as_people_save_it) {
    const std::vector<GaugeReading> readings =
        read_gauge_file(
            write("a.csv", "\uFEFFStudy of May\r\n\r\nAppraiser;Part;Reading\r\nAnn;p1;1,5\r\nANN;P1;1,75\r\n;;\r\n"))
            .readings;
    BOOST_REQUIRE(readings.size() == 2U);
    BOOST_TEST(readings[1].operator_name == "Ann");
    BOOST_TEST(readings[1].part == "p1");
    BOOST_TEST(readings[1].trial == "2");
    BOOST_TEST(readings[1].value == 1.75);
}

BOOST_AUTO_TEST_CASE(every_layout_gives_the_same_readings) {
    for (const std::string_view text :
         {"Run,Parts,Operators,Dm\n3,1,A,1.1\n8,1,A,1.2\n1,2,A,2.1\n2,2,A,2.2\n7,1,B,1.3\n4,1,B,1.4\n6,2,B,2.3\n5,2,B,"
          "2.4\n",
          "SN,Op,Measure\n1,A,1.1\n,,1.2\n,B,1.3\n,,1.4\n2,A,2.1\n,,2.2\n,B,2.3\n,,2.4\n",
          "Part #,Operator,Trial 1,Trial 2,Trial "
          "3,Avg,Range\n1,A,1.1,1.2,,1.15,0.1\n2,A,2.1,2.2,,2.15,0.1\n1,B,1.3,1.4,,1.35,0.1\n2,B,2.3,2.4,,2.35,0.1\n",
          "Appraiser,Trial,1,2\nA,1,1.1,2.1\n,2,1.2,2.2\n,3,,\n,Average,1.15,2.15\n,R,0.1,0.1\nB,1,1.3,2.3\n,2,1.4,2."
          "4\n,Average,1.35,2.35\n",
          "Gauge:,Caliper,,,\nParts,Appraisers,Trials,,\n2,2,2,,\n\nAppraiser/Trial "
          "#,,PART,,AVERAGE\n,,1,2,\nA,1,1.1,2.1,1.6\n,2,1.2,2.2,1.7\n"
          ",Range,0.1,0.1,0.1\nB,1,1.3,2.3,1.8\n,2,1.4,2.4,1.9\nPart average,,1.25,2.25,\n[Max X - Min X] = "
          "Xdiff,,,,0.2\n",
          "评价人,次数,零件1,零件2\nA,1,1.1,2.1\nA,2,1.2,2.2\nA,平均值,1.15,2.15\nB,1,1.3,2.3\nB,2,1.4,2.4\n",
          "Part,Operator A,,,Operator B,,\n,Trial 1,Trial 2,Range,Trial 1,Trial "
          "2,Range\n1,1.1,1.2,0.1,1.3,1.4,0.1\n2,2.1,2.2,0.1,2.3,2.4,0.1\n",
          ",A,,B,\nPart,1,2,1,2\n1,1.1,1.2,1.3,1.4\n2,2.1,2.2,2.3,2.4\n",
          "APPRAISER/,,PART,,AVERAGE\nTRIAL #,,1,2,\n1.  "
          "A,1,1.1,2.1,1.6\n2.,2,1.2,2.2,1.7\n3.,3,,,\n4.,AVE,1.15,2.15,1.65\n5.  B,1,1.3,2.3,1.8\n"
          "6.,2,1.4,2.4,1.9\n7.,AVE,1.35,2.35,1.85\n8. PART AVERAGE,,1.25,2.25,\n",
          "测量者,零件编号,第一次,第二次,温度\nA,1,1.1,1.2,20.5\nA,2,2.1,2.2,20.1\nB,1,1.3,1.4,21.5\nB,2,2.3,2.4,20."
          "3\n",
          "Part,A1,A2,B1,B2\n1,1.1,1.2,1.3,1.4\n2,2.1,2.2,2.3,2.4\n",
          "Part,Trial1_OpA,Trial1_OpB,Trial2_OpA,Trial2_OpB\n1,1.1,1.3,1.2,1.4\n2,2.1,2.3,2.2,2.4\n",
          "Part,Trial,Operator A,Operator B\n1,1,1.1,1.3\n1,2,1.2,1.4\n2,1,2.1,2.3\n2,2,2.2,2.4\n",
          "Operator A\nPart,T1,T2\n1,1.1,1.2\n2,2.1,2.2\n\nOperator B\nPart,T1,T2\n1,1.3,1.4\n2,2.3,2.4\n"}) {
        BOOST_TEST(read(text) == "1A=1.1 1A=1.2 1B=1.3 1B=1.4 2A=2.1 2A=2.2 2B=2.3 2B=2.4", read(text)
                                                                                                << " from " << text);
    }
}

BOOST_AUTO_TEST_CASE(one_operator_need_not_be_named) {
    BOOST_TEST(read("Part,Reading\n1,1.1\n1,1.2\n") == "1A=1.1 1A=1.2");
    BOOST_TEST(read("Part,M1,M2\n1,1.1,1.2\n2,2.1,2.2\n") == "1A=1.1 1A=1.2 2A=2.1 2A=2.2");
    BOOST_TEST(read("Part,Operator,Value\n1,Max,1.1\n1,Min,1.2\n") == "1n=1.2 1x=1.1");
    BOOST_TEST(
        read("Operator,Part,Value,Note\nAnn,1,1.1\nAnn,1,1.2,max\nMax,1,1.3\nMax,1,1.4\nTotal,,5\nChecked by: Li\n") ==
        "1n=1.1 1n=1.2 1x=1.3 1x=1.4");
}

BOOST_AUTO_TEST_CASE(an_option_names_any_column) {
    const std::string text = "Teil,Prüfer,Maß\n1,A,1.1\n1,B,1.3\n2,A,2.1\n2,B,2.3\n";
    refused(text, "no column named part");
    BOOST_TEST(testing::contains(read(text, {.columns = {{"part", "Teil"}}}), "\"Prüfer\" may be the operators"));
    BOOST_TEST(read(text, {.columns = {{"part", "Teil"}, {"operator", "#2"}}}) == "1A=1.1 1B=1.3 2A=2.1 2B=2.3");
    BOOST_TEST(read(text, {.columns = {{"part", "Teil"}, {"operator", ""}}}) == "1A=1.1 1A=1.3 2A=2.1 2A=2.3");
    BOOST_TEST(read("Part,Ann,Bo\n1,1.1,1.3\n", {.columns = {{"value", "Ann..Bo"}}}) == "1n=1.1 1o=1.3");
    BOOST_TEST(testing::contains(read(text, {.columns = {{"piece", "Teil"}}}), "is not one of value, part"));
}

BOOST_AUTO_TEST_CASE(a_slip_in_a_gauge_sheet_is_named_by_its_line) {
    const std::string start = "part,operator,trial,value\n1,A,1,0.5\n";
    refused(start + "1,A,1,0.6\n", R"(a.csv:3: trial 1 of part "1" by "A" is on line 2 too)");
    refused(start + "1,,2,0.6\n", "a.csv:3: the operator is missing");
    refused(start + "1,A,2,0.6\n1,A,Schnitt,0.55\n2,A,1,0.7\n", "a.csv:4: the trial \"Schnitt\" has no number");
    for (const std::string value : {"(0.5)", "0.5-", "broken"}) {
        refused("Appraiser,Trial,1,2,3\nA,1,1.1," + value + ",3.1\nA,2,1.2," + value + ",3.2\n",
                "a.csv:2: 2: \"" + value);
    }
    for (const char* value : {"", "n/a", "nan", "1e300"}) {
        refused(start + "1,A,2," + value + "\n", "a.csv:3");
    }
}

BOOST_AUTO_TEST_CASE(columns_that_may_mean_two_things_are_asked_about) {
    refused("Part,Trial,Width,Height\n1,1,1.1,5.1\n1,2,1.2,5.2\n", "--measurement: the file has Width, Height");
    refused("Operator,Trial 1,Trial 2\nA,1.1,1.2\nB,1.3,1.4\n", "no column named part");
    refused("Part,1,2,3,4,5,6\nA1,1.1,2.1,3.1,4.1,5.1,6.1\nA2,1.2,2.2,3.2,4.2,5.2,6.2\n", "may be parts or trials");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace lcdqa::inspection
