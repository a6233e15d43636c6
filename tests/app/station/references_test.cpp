#include "app/station/references.hpp"

#include <boost/test/unit_test.hpp>

#include "app/station/rig.hpp"
#include "fixtures/virtual/virtual_bench.hpp"
#include "tests/fixtures/reference_fixture.hpp"

namespace lcdqa::app {
BOOST_AUTO_TEST_SUITE(golden_references)

/// Real fixtures, whose files are read and whose hardware is never opened.
struct TwoFixtures {
    TwoFixtures() = default;
    TwoFixtures(const TwoFixtures&) = delete;
    TwoFixtures& operator=(const TwoFixtures&) = delete;
    ~TwoFixtures() {
        std::error_code ignored;
        std::filesystem::remove_all(default_reference("JHB12864C").parent_path(), ignored);
    }

    StationSetup setup(const std::string& fixture, const std::string& camera) const {
        const std::string text =
            testing::replaced(testing::reference_fixture_text(), "name = \"reference\"", "name = '" + fixture + "'") +
            "\n[camera]\ndriver = 'v4l2'\ndevice = '" + (folder / camera).string() + "'\n";
        return {.module = "JHB12864C", .bench = folder.write(fixture + camera + ".toml", text)};
    }

    std::string in_use(const std::string& fixture, const std::string& camera) const {
        Rig rig(setup(fixture, camera));
        return rig.reference() != nullptr ? rig.reference()->name : "none";
    }

    static inspection::Reference golden(const std::string& name) {
        return {.module = "JHB12864C", .name = name, .contrast = common::Ratio(5)};
    }

    testing::TempFolder folder;
};

BOOST_FIXTURE_TEST_CASE(each_fixture_and_camera_has_its_own, TwoFixtures) {
    Rig(setup("left", "cam1")).adopt(golden("G1"));
    BOOST_TEST(in_use("left", "cam1") == "G1");
    BOOST_TEST(in_use("right", "cam2") == "none");
    BOOST_TEST(testing::contains(testing::error_of([this] { in_use("left", "cam2"); }), "with another camera"));

    StationSetup borrowing = setup("right", "cam2");
    borrowing.reference = sole_reference("JHB12864C").value();
    BOOST_TEST(testing::contains(testing::error_of([&] { Rig{borrowing}; }), "was taught on fixture left"));

    Rig(setup("left", "cam2")).adopt(golden("G2"));
    BOOST_TEST((in_use("left", "cam2") == "G2" && in_use("left", "cam1") == "G1"));
    BOOST_TEST(!sole_reference("JHB12864C"));
}

BOOST_FIXTURE_TEST_CASE(a_reference_of_release_0_1_serves_until_a_fixture_is_taught, TwoFixtures) {
    const std::filesystem::path old_place = common::user_data_folder() / "references" / "JHB12864C.ref";
    common::make_folder(old_place.parent_path());
    inspection::save_reference(old_place, golden("OLD"));
    BOOST_TEST(in_use("left", "cam1") == "OLD");
    Rig(setup("left", "cam1")).adopt(golden("G1"));
    BOOST_TEST((in_use("left", "cam1") == "G1" && in_use("right", "cam2") == "OLD"));
    BOOST_CHECK_THROW(in_use("left", "cam2"), common::StationFault);
}

BOOST_AUTO_TEST_CASE(the_mounting_in_the_fixture_file_reaches_the_capture) {
    const fixtures::Wiring turned = testing::reference_fixture_with(
        "[camera]\ndriver = 'v4l2'\ndevice = '/x'\nrotation_deg = 90\nmirrored = true\n");
    Rig rig({.module = "GB082B", .open_bench = [&turned] {
                 return std::make_unique<fixtures::virtual_bench::VirtualBench>(
                     turned, fixtures::virtual_bench::BenchOptions{});
             }});
    rig.load({});
    BOOST_TEST((rig.new_capture("A1").optics.mounting == inspection::Mounting{90, true}));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace lcdqa::app
