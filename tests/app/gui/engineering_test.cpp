#include <QPainter>

#include "app/gui/widgets/image_view.hpp"
#include "fixtures/virtual/virtual_bench.hpp"
#include "inspection/vision/calibration/calibration.hpp"
#include "tests/app/gui/checks.hpp"

namespace lcdqa::testing {

struct EngineerAtWork {
    EngineerAtWork() { seat.start_as("Eve", app::Role::engineer); }

    bool shows_picture(const char* view) const {
        return !dynamic_cast<app::gui::ImageView&>(seat.widget(view)).image().isNull();
    }

    /// The verdict on the focus, once the live view has one.
    std::string focus_seen() {
        seat.tap(Qt::Key_F6);
        seat.wait_until(
            [this] { return contains(seat.text("focus"), "Blur") || seat.window().context().bench.idle(); });
        return seat.text("focus");
    }

    Seat seat;
};

namespace {

/// Dots 2 mm apart, at 0.08 mm a pixel.
void draw_calibration_target(const std::filesystem::path& file) {
    constexpr int pitch = 25;
    QImage picture(640, 480, QImage::Format_RGB32);
    picture.fill(QColor(200, 200, 200));
    QPainter painter(&picture);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(QColor(30, 30, 30));
    for (int y = 15; y < picture.height(); y += pitch) {
        for (int x = 20; x < picture.width(); x += pitch) {
            painter.drawEllipse(QPointF(x, y), pitch / 4.0, pitch / 4.0);
        }
    }
    painter.end();
    picture.convertToFormat(QImage::Format_Grayscale8).save(app::gui::qt(file.string()));
}

}  // namespace

BOOST_FIXTURE_TEST_SUITE(engineering, EngineerAtWork)

BOOST_AUTO_TEST_CASE(the_live_view_tells_sharp_from_soft_and_powers_down_when_left) {
    seat.open_lot("L1", "GB082B", 8);
    seat.open_section(Qt::Key_F5, 2);
    BOOST_TEST(shows_picture("live-expected"));
    BOOST_TEST(contains(focus_seen(), "Sharp"), seat.text("focus"));
    BOOST_TEST(says(seat, "readings", "Supply current"));
    seat.press(Qt::Key_Escape);
    BOOST_TEST(!seat.bench().powered());

    seat.choose_fault("defocus");
    BOOST_TEST(contains(focus_seen(), "Out of focus"), seat.text("focus"));
    seat.press(Qt::Key_F1);
    BOOST_TEST(!seat.bench().powered());
}

BOOST_AUTO_TEST_CASE(the_doctor_lists_each_link) {
    seat.open_section(Qt::Key_F5, 3);
    seat.press(Qt::Key_F6);
    BOOST_TEST(says(seat, "diagnoses", "Camera|Good"));
    BOOST_TEST(says(seat, "diagnoses", "Records|Good"));
    BOOST_TEST(says(seat, "doctor-state", "Nothing is broken"));
    seat.press(Qt::Key_F8);
    seat.press(Qt::Key_Return);
    BOOST_TEST(says(seat, "notice", "The zero is"));
    BOOST_TEST(who_did(seat, "meters-zeroed") == "Eve");
}

BOOST_AUTO_TEST_CASE(a_golden_unit_is_kept_only_when_its_map_is_confirmed) {
    seat.open_section(Qt::Key_F5, 5);
    seat.scan("G1");
    BOOST_TEST(shows_picture("golden-map"));
    BOOST_TEST(says(seat, "teach-state", "Compare the map"));
    BOOST_TEST(who_did(seat, "golden-unit-taught") == "");
    seat.press(Qt::Key_F7);
    BOOST_TEST(who_did(seat, "golden-unit-taught") == "Eve");
    BOOST_TEST(!std::filesystem::exists(app::default_reference("GB082B")),
               "a simulated unit must never judge real ones");
}

BOOST_AUTO_TEST_CASE(the_limits_are_those_of_the_module_file) {
    seat.open_section(Qt::Key_F5, 6);
    seat.pick("module", "JHB2004F");
    BOOST_TEST(says(seat, "limit-list", "Backlight current|140|280|300|mA"));
    BOOST_TEST(says(seat, "mark-limits", "Spot|D ≤ 0.15|2"));
    BOOST_TEST(says(seat, "assumptions", "The least currents are assumed"));
}

BOOST_AUTO_TEST_CASE(a_set_up_that_will_not_do_changes_nothing) {
    seat.press(Qt::Key_F5);
    seat.fill_in("serial-pattern", "[A-");
    seat.press(Qt::Key_F6);
    BOOST_TEST(says(seat, "setup-complaint", "[A-"));
    seat.fill_in("serial-pattern", "SN[0-9]+");
    seat.fill_in("fixture-file", "no-such-fixture");
    seat.press(Qt::Key_F6);
    BOOST_TEST(says(seat, "setup-complaint", "no-such-fixture"));
    BOOST_TEST(app::load_settings().serial_pattern == "");

    seat.fill_in("fixture-file", "");
    seat.press(Qt::Key_F6);
    BOOST_TEST(who_did(seat, "setup-changed") == "Eve");
    seat.press(Qt::Key_F1);
    seat.open_lot("L1", "GB082B", 8);
    seat.scan("X1");
    BOOST_TEST(says(seat, "verdict", "not the form of this lot's serials"));
}

BOOST_AUTO_TEST_CASE(a_fixture_is_calibrated_from_an_image_of_the_target) {
    seat.press(Qt::Key_F5);
    seat.pick("bench", "reference");
    seat.press(Qt::Key_F6);
    BOOST_TEST(seat.shown("banner") == nullptr);

    draw_calibration_target(seat.folder() / "target.png");
    seat.press(Qt::Key_4, Qt::ControlModifier);
    seat.press(Qt::Key_F6);
    seat.scan(app::gui::qt((seat.folder() / "target.png").string()));
    BOOST_TEST(says(seat, "pixel-pitch", "80.00 µm"));
    BOOST_TEST(inspection::load_calibration(app::default_calibration("reference")).width == 640);
    BOOST_TEST(who_did(seat, "calibrated") == "Eve");
}

BOOST_AUTO_TEST_CASE(a_campaign_tests_an_enrolled_unit_before_its_stress) {
    seat.open_section(Qt::Key_F4, 5);
    seat.press(Qt::Key_F6);
    seat.type("C1");
    seat.fill_in("campaign-serials", "R1");
    seat.press(Qt::Key_Return);
    BOOST_TEST(says(seat, "campaign-units", "Test before the stress"));
    seat.scan("R1");
    BOOST_TEST(says(seat, "campaign-units", "Awaits its stress"));
    seat.press(Qt::Key_F7);
    seat.fill_in("stress-hours", "many");
    seat.press(Qt::Key_Return);
    BOOST_TEST(says(seat, "complaint", "Enter a number"));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace lcdqa::testing
