#include <boost/test/unit_test.hpp>

#include "app/station/engineering/offline.hpp"
#include "app/station/sequence/sequence.hpp"
#include "db/results/results.hpp"
#include "fixtures/virtual/usb/ftdi_chip.hpp"
#include "inspection/catalogue/steps.hpp"
#include "inspection/criteria/judge.hpp"
#include "tests/app/virtual_bench_of.hpp"
#include "tests/support/support.hpp"

namespace lcdqa::app {
BOOST_AUTO_TEST_SUITE(wiping)

using inspection::DefectKind;
using inspection::Outcome;
using inspection::UnitResult;
using inspection::Verdict;

const std::string dust = "dust=12,7,0.4";
const std::string spot = "spot=20,5,0.4";

struct Wiper : Attendant {
    bool offers_wiping() const override { return true; }
    bool wipe(const WipeOffer& offer) override {
        BOOST_TEST(!testing::virtual_bench_of(station.rig()).powered());
        BOOST_TEST((offer.serial == "A1" && !offer.marks.empty()));
        ++offers;
        return answer();
    }

    UnitResult test(std::vector<std::string> faults) {
        offers = 0;
        request.virtual_unit.faults = std::move(faults);
        const std::string id = station.test(request, database).id;
        BOOST_TEST(!testing::virtual_bench_of(station.rig()).powered());
        return db::load_result(database, id).value();
    }

    static auto count(const UnitResult& result, DefectKind kind) {
        return std::ranges::count(result.defects, kind, &inspection::Defect::kind);
    }

    testing::TempFolder folder;
    db::Database database{folder / "records.db"};
    Station station{{.module = "GB082B", .bench = "virtual"}};
    std::stop_source stop;
    TestRequest request{.serial = "A1",
                        .operator_name = "Li",
                        .plan = modules::Plan::quick,
                        .attendant = this,
                        .stop = stop.get_token()};
    std::function<bool()> answer = [] { return true; };
    int offers = 0;
};

BOOST_FIXTURE_TEST_CASE(dust_that_wipes_off_is_one_passed_test_with_both_looks_on_record, Wiper) {
    request.capture = folder / "capture";
    const UnitResult result = test({dust});
    BOOST_TEST((result.verdict == Verdict::pass), inspection::reason(result));
    BOOST_TEST((offers == 1 && count(result, DefectKind::dust) == 1 && db::count_results(database, {}) == 1));
    BOOST_TEST(std::ranges::count(result.steps, inspection::steps::second_look, &inspection::Step::name) == 1);
    BOOST_TEST(std::ranges::count(result.pictures, "after-wipe-1", &inspection::Picture::name) == 1);
    BOOST_TEST(inspection::unlisted_names(result).empty());

    const UnitResult saved = grade_capture({.folder = request.capture}, false);
    BOOST_TEST((saved.verdict == Verdict::pass && count(saved, DefectKind::dust) == 1));
}

BOOST_FIXTURE_TEST_CASE(a_spot_outlasts_two_wipes_and_no_third_is_offered, Wiper) {
    const UnitResult result = test({dust, spot});
    BOOST_TEST((result.verdict == Verdict::fail && offers == 2));
    BOOST_TEST((count(result, DefectKind::dust) == 1 && count(result, DefectKind::spot) == 1));
}

BOOST_FIXTURE_TEST_CASE(no_wipe_is_offered_where_it_could_not_change_the_verdict, Wiper) {
    BOOST_TEST((test({}).verdict == Verdict::pass && offers == 0));
    BOOST_TEST((test({dust, "missing=3,7"}).verdict == Verdict::fail && offers == 0));
    BOOST_TEST((test({dust, "idd=5"}).verdict == Verdict::fail && offers == 0));
}

BOOST_FIXTURE_TEST_CASE(declining_a_station_fault_and_a_stop_all_leave_the_failure, Wiper) {
    const auto expect_failure_with = [this](const char* note) {
        const UnitResult result = test({dust});
        BOOST_TEST((result.verdict == Verdict::fail && count(result, DefectKind::spot) == 1 && offers == 1), note);
        BOOST_TEST(testing::contains(wipe_note(result).english(), note), wipe_note(result));
    };
    answer = [] { return false; };
    expect_failure_with("not wiped");
    answer = [this] {
        fixtures::virtual_bench::FtdiChip& usb = testing::virtual_bench_of(station.rig()).ftdi();
        usb.unplug_at(usb.now() + std::chrono::milliseconds(400));
        return true;
    };
    expect_failure_with("not completed");
    answer = [this] { return stop.request_stop(); };
    expect_failure_with("stopped");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace lcdqa::app
