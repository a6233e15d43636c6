#include "inspection/statistics/process_file.hpp"

#include <boost/test/unit_test.hpp>

#include <fmt/core.h>

#include "tests/support/support.hpp"

namespace lcdqa::inspection {
namespace {

struct ProcessFileCase : testing::TempFolder {
    /// The values, with a bar between subgroups; or the counts; or the refusal.
    std::string read(std::string_view bytes, const ProcessFileOptions& options = {}) {
        try {
            file = read_process_file(write("a.csv", bytes), options);
        } catch (const common::InputError& error) {
            return error.what();
        }
        told = common::with_semicolons(file.reading.sentences()).english();
        std::vector<std::string> words;
        if (const auto* series = std::get_if<ProcessSeries>(&file.data)) {
            for (std::size_t i = 0; i < series->values.size(); ++i) {
                const bool breaks = i > 0 && series->values[i].subgroup != series->values[i - 1].subgroup;
                words.push_back(fmt::format("{}{}", breaks ? "| " : "", series->values[i].value));
            }
        } else {
            for (const CountedSample& sample : std::get<std::vector<CountedSample>>(file.data)) {
                words.push_back(fmt::format("{}:{}/{}", sample.label, sample.nonconforming, sample.size));
            }
        }
        return common::join(words, " ");
    }
    void refused(std::string_view bytes, std::string_view cause, const ProcessFileOptions& options = {}) {
        const std::string result = read(bytes, options);
        BOOST_TEST(testing::contains(result, cause), result << " lacks " << cause);
    }
    const ProcessSeries& series() const { return std::get<ProcessSeries>(file.data); }

    ProcessFile file;
    std::string told;
};

BOOST_FIXTURE_TEST_SUITE(process_file, ProcessFileCase)

BOOST_AUTO_TEST_CASE(the_only_column_of_numbers_is_found_below_a_title) {
    BOOST_TEST(read("Line 2\nSample,Width,Phase,Note\n1,2.5,I,x\n,2.6,I,\n2,,II,\n2,2.7,II,\n") == "2.5 2.6 | 2.7");
    BOOST_TEST(series().name == "Width");
    BOOST_TEST((series().values[1].baseline && !series().values[2].baseline));
    BOOST_TEST(
        told ==
        R"(Read 3 rows of a.csv, below the headings on line 2: value from "Width", subgroup from "Sample", )"
        R"(phase from "Phase".; Left out: 1 row above the headings (line 1).; Left out: 1 row with no value (line 5).)");
    BOOST_TEST(read("Line 2\n\nViscosity\n2.5\n2.6\n") == "2.5 2.6");
    BOOST_TEST(series().name == "Viscosity");
}

BOOST_AUTO_TEST_CASE(the_headings_are_found_whatever_stands_round_them) {
    for (const std::string_view text :
         {"Clock,Bore,Note\n07:00,4.1,\n07:05,9.2,Sample (cold)\n07:10,4.3,\n",
          "Clock,Bore,Note\n07:00,4.1,\n07:02,,Batch\n07:05,9.2,value\n07:10,4.3,average\n",
          "Who,Bore,Note\nMax,4.1,\nBo,,Station\nMin,9.2,\nAl,4.3,\n",
          "Part no:,1234\nUSL,11\nDate,2026-03-01\n\nNo.,Bore\n1,4.1\n2,9.2\n3,4.3\n",
          "Machine,Lathe\nSpindle,2\nRows,3\n\nunit,Bore\na,4.1\nb,9.2\nc,4.3\n",
          "Sample data\nClock,Bore\n,mm\nUSL,11\n07:00,4.1\n07:05,9.2\n07:10,4.3\n",
          ",Results\nClock,Bore\n07:00,4.1\n07:05,9.2\n07:10,4.3\n",
          "\"\",\"lot_id\",\"Bore\"\n\"1\",7,4.1\n\"2\",7,NA\n\"3\",7,9.2\n\"4\",8,4.3\n",
          "No,Bore,,USL,11\n1,4.1,,,\n2,9.2,,,\n3,4.3,,,\n",
          "Zeit;Bohrung, innen, mm\n07:00;4,1\n07:05;9,2\n07:10;4,3\n", "obs  bore\n 1   4.1\n 2   9.2\n 3   4.3\n",
          "Bore\n4,1\n9,2\n4,3\n", "```\nvalue\n4.1\n9.2\n4.3\n```\n"}) {
        BOOST_TEST(read(text) == "4.1 9.2 4.3", read(text) << " from " << text);
    }
}

BOOST_AUTO_TEST_CASE(summaries_are_left_out_with_a_note) {
    const std::string units = "serial,value\nU1,1.5\nU2,2.5\nU3,3.5\nU4,4.1\n";
    for (const std::string_view footer :
         {"Average,2.9\nStd. Dev.,1.1\n", "平均值,2.9\n标准差,1.1\n", "Min,1.5\nMax,4.1\n", "n,4\nCpk,1.3\n",
          "Grand total:,11.6\n3 sigma,3.4\n", "\n,2.9\n,1.1\n", "Gemiddelde,2.9\nSpreiding,1.1\n",
          "\nMean,SD\n2.9,1.1\n", "合计,11.6\n审核：李,\n"}) {
        BOOST_TEST(read(units + std::string(footer)) == "1.5 2.5 3.5 4.1", footer);
        BOOST_TEST(file.reading.rows_left_out() == 2U, footer);
        BOOST_TEST(testing::contains(told, "of totals, averages or limits"), told);
    }
    BOOST_TEST(read("lot,serial,value\nL1,U1,1\nL1,U2,3\nL1,Mean,2\nL2,B-7,5\nL2,B-8,7\nL2,Mean,6\n") == "1 3 5 7");
    BOOST_TEST(read("value\n1.5\n2.5\n3.5\n4.1\nAverage\n2.9\n") == "1.5 2.5 3.5 4.1");
    BOOST_TEST(read("unit,value\na,1\nb,5\nc,3\nMin,1\nMax,5\n") == "1 5 3");
}

BOOST_AUTO_TEST_CASE(limits_and_subtotals_are_no_units_wherever_they_stand) {
    BOOST_TEST(read("SN,value\nUpper tol,0.2\n下公差,-0.2\nU1,4\nU2,6\nEarly crew avg,5\nU3,7\nU4,8\n夜班合计,15\n") ==
               "4 6 7 8");
    BOOST_TEST(read("lot,n,NG\nL1,50,1\nL2,60,0\nL3,70,2\nH1,180,3\n") == "L1:1/50 L2:0/60 L3:2/70");
    BOOST_TEST(read("lot,n,NG\nL1,50,1\nL2,60,1\nL3,70,1\nL4,50,3\n") == "L1:1/50 L2:1/60 L3:1/70 L4:3/50");
    refused("SN,value\nObere Grenze,9\nU1,4\nU2,6\nU3,7\n", "a.csv:2: the row is labelled in words");
}

BOOST_AUTO_TEST_CASE(retests_below_a_summary_are_units) {
    BOOST_TEST(read("No.,value\n1,4\n2,6\n3,5\nMean,5\n2R,19\n") == "4 6 5 19");
    BOOST_TEST(read("No.,value\n1,4\n2,6\n3,5\nMean,5\nd2,1.128\n") == "4 6 5");
}

BOOST_AUTO_TEST_CASE(rows_of_different_measurements_are_not_pooled) {
    const std::string text = "Size,U1,U2,U3\nLong,80.1,80.3,79.9\nShort,36.2,36,35.9\n";
    refused(text, R"(--where "Size=Long" --subgroups-in columns)");
    BOOST_TEST(read(text, {.table = {.where = {{"Size", "Short"}}}, .subgroups_in = SubgroupsIn::columns}) ==
               "36.2 | 36 | 35.9");
}

BOOST_AUTO_TEST_CASE(advice_is_given_only_where_it_is_safe) {
    refused("lot,inspected,flaws\nA,50,3\nB,90,1\n", R"(--column "nonconforming=flaws")");
    refused("No,Bore,No,Bore\n1,4.1,3,4.4\n2,4.3,4,4.2\n", "put one below the other");
    BOOST_TEST(!testing::contains(read("1.5\n1.6\n1.7\n"), "--heading-line"));
}

BOOST_AUTO_TEST_CASE(a_unit_is_never_taken_for_a_summary) {
    BOOST_TEST(read("serial,value\nMAX232,1\nSUM-001,5\nR12,3\nTOTAL7,9\n") == "1 5 3 9");
    BOOST_TEST(read("serial,value\nU1,1\nU2,5\nU3,3\nGOLDEN,20\n") == "1 5 3 20");
    BOOST_TEST(testing::contains(told, "Check line 5"));
}

BOOST_AUTO_TEST_CASE(subgroups_may_lie_in_rows_or_columns) {
    for (const std::string_view text :
         {"Subgroup,x1,x2,x3,Mean,R\n1,5,7,6,6,2\n2,6,5,7,6,2\n", "Time,dm1,dm2,dm3\n06:15,5,7,6\n06:55,6,5,7\n",
          "Sample,Measurements,,\n1,5,7,6\n2,6,5,7\n", "Sample,1,2\nObs 1,5,6\nObs 2,7,5\nObs 3,6,7\nAverage,6,6\n",
          "组号,测量值1,测量值2,测量值3,极差\n1,5,7,6,2\n2,6,5,7,2\n"}) {
        BOOST_TEST(read(text) == "5 7 6 | 6 5 7", read(text) << " from " << text);
    }
    const std::string square = "Sample,Readings,,\n,1,2,3\nA,5,7,6\nB,6,5,7\n";
    refused(square, "--subgroups-in");
    BOOST_TEST(read(square, {.subgroups_in = SubgroupsIn::columns}) == "5 6 | 7 5 | 6 7");
    refused("V1,V2,V3\n1.1,50,900\n1.2,51,905\n1.0,49,902\n", "--measurement");
    BOOST_TEST(read("left,mid,right\n5,7,6\n6,5,7\n", {.table = {.columns = {{"value", "left..right"}}}}) ==
               "5 7 6 | 6 5 7");
}

BOOST_AUTO_TEST_CASE(a_column_of_whole_lots_makes_no_subgroups) {
    std::string text = "Batch ID,value\nB1,5\n";
    for (std::size_t row = 0; row < largest_subgroup; ++row) {
        text += "B2,6\n";
    }
    BOOST_TEST(testing::contains(read(text), "5 | 6"));
    BOOST_TEST(!testing::contains(read(text + "B2,7\n"), "|"));
}

BOOST_AUTO_TEST_CASE(passes_and_fails_make_a_p_chart) {
    for (const std::string_view text :
         {"lot_id,pass\n7,True\n7,False\n8,True\n8,True\n", "Lot No.,Defective\n7,0\n7,1\n8,0\n8,0\n",
          "批号,序列号,判定\n7,A1,合格\n8,A3,合格\n7,A2,不合格\n8,A4,合格\n",
          "No,batch,Result\n1,7,OK\n2,,NG\n3,8,OK\n4,,ok\n", "lot,pass,fail\n7,x,\n7,,x\n8,√,\n8,X,\n",
          "lot,pass,fail\n7,1,1\n8,2,0\n", "sample,D,size,share\n7,1,2,0.5\n8,0,2,0\nTotal,1,4,0.25\n"}) {
        BOOST_TEST(read(text) == "7:1/2 8:0/2", read(text) << " from " << text);
    }
    BOOST_TEST(read("lot,width,look\n7,1.5,OK\n7,1.6,NG\n", {.measurement = "look"}) == "7:1/2");
    BOOST_TEST(read("result\nOK\nNG\nOK\nOK\n", {.sample_size = 2}) == "1:1/2 2:0/2");
    refused("result\nOK\nNG\n", "--subgroup");
    refused("lot,result\n7,1\n7,0\n", "say what yes and 1 mean");
    refused("lot,result\n7,NG\n7,\n", "a.csv:3: result: \"\" is neither a pass nor a fail");
}

BOOST_AUTO_TEST_CASE(signs_tell_columns_apart) {
    const std::string text = "unit,amp,amp >,amp <,I+,I-\na,1,0,9,5,-5\nb,2,0,9,6,-6\n";
    BOOST_TEST(read(text, {.measurement = "amp"}) == "1 2");
    BOOST_TEST(read(text, {.measurement = "i-"}) == "-5 -6");
    BOOST_TEST(read(text, {.measurement = "#5"}) == "5 6");
    refused("unit,I+\na,5\n", "no column named I-", {.measurement = "I-"});
}

BOOST_AUTO_TEST_CASE(characteristics_are_not_pooled) {
    const std::string text = "parameter,value\nwidth,1\nheight,50\nwidth,2\n";
    refused(text, R"(--where "parameter=width")");
    BOOST_TEST(read(text, {.table = {.where = {{"parameter", "Width"}}}}) == "1 2");
}

BOOST_AUTO_TEST_CASE(an_unclear_process_file_is_refused) {
    refused("width,height\n1,2\n3,4\n", "--measurement: the file has width, height");
    refused("unit,failed,amp,bias\na,,1.1,1\nb,amp,2.2,2\nc,,1.4,1\n", "--measurement: the file has amp, bias");
    refused("1.5\n1.6\n1.7\n", "put a heading");
    refused("1.5\n1.6\nBatch\n1.7\n1.8\n", "put a heading");
    refused("Bore\n1.5\nSample\n1.7\n1.8\n", "a.csv:3: Bore: \"Sample\" is not a number");
    refused("Bore\n1,5\n2,6\n3,7\n", "a.csv:2: the row has 2 cells");
    refused("no,bore\n1,5\n2,6\n\nbore,no\n7,3\n8,4\n", "a.csv:5: other headings begin a second table");
    refused("value\n1\n2\n6\n3\n\n3\n", "a.csv:7: this figure may be a summary");
    refused("lot,note\n7,a\n8,b\n", "--measurement");
    refused("value,phase\n1,1\n2,3\n", "a.csv:3: phase");
    refused("nonconforming,n\n1,50\n51,50\n", "a.csv:3: there cannot be 51");
    refused("nonconforming,n\n1.5,50\n", "a.csv:2: nonconforming: 1.5 is not a count");
    refused("sample,nonconforming\n1,5\n", "need the column \"n\"");
    refused("value\n", "a.csv: there are no rows");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace lcdqa::inspection
