#include "inspection/vision/timing/timing.hpp"
#include "inspection/vision/timing/transition_watch.hpp"

#include <cmath>

#include <boost/test/unit_test.hpp>

#include "common/image/image_mat.hpp"
#include "modules/file/module_file.hpp"

namespace lcdqa::inspection::series_test {

using std::chrono::milliseconds;

const modules::Module& positive_glass() {
    static const modules::Module module = modules::load_module("JHB12864C");
    return module;
}

/// A value against milliseconds from the change of pattern.
using Course = std::function<double(double)>;

Course relaxation(double ten_to_ninety) {
    return [=](double time) { return time > 0 ? 1 - std::exp(-time * std::log(9) / ten_to_ninety) : 0; };
}

/// A logistic curve, which starts slowly as real crystal does.
Course s_curve(double ten_to_ninety) {
    return [=](double time) { return 1 / (1 + std::exp(6 - time * 2 * std::log(9) / ten_to_ninety)); };
}

Course falling(const Course& rising) {
    return [=](double time) { return 1 - rising(time); };
}

Course constant(double value) {
    return [=](double) { return value; };
}

struct Filming {
    Course drive;
    Course backlight = constant(1);
    int period_ms = 20;
    double gamma = 1;
    cv::Rect driven{12, 10, 72, 28};

    TimedImage image_at(int time) const {
        cv::Mat light(48, 96, CV_32F, 0.75 * backlight(time));
        light(driven) *= 1 - 0.9 * drive(time);
        cv::Mat noise(light.size(), CV_32F);
        cv::RNG(1000 + time).fill(noise, cv::RNG::NORMAL, 0, 0.002);
        cv::pow(light + noise, 1 / gamma, light);
        light.convertTo(light, CV_8U, 255);
        return {milliseconds(time), common::to_image(light)};
    }

    Series series(SeriesKind kind, int length_ms) const {
        Series series{kind, milliseconds(1), {image_at(-20)}};
        for (int time = period_ms / 2; time < length_ms; time += period_ms) {
            series.images.push_back(image_at(time));
        }
        return series;
    }

    SeriesFindings findings(SeriesKind kind, int length_ms) const {
        return judge_series(std::vector{series(kind, length_ms)}, positive_glass(), {gamma});
    }

    Measurement rise(int length_ms) const { return findings(SeriesKind::rise, length_ms).measurements.at(0); }
};

Course rippling(double peak_to_peak) {
    return [=](double time) { return 1 + peak_to_peak / 2 * std::sin(time / 17); };
}

BOOST_AUTO_TEST_SUITE(timed_series)

BOOST_AUTO_TEST_CASE(rise_time_is_within_a_twentieth_whatever_the_curve_and_the_gamma) {
    for (const int time : {120, 225, 600}) {
        for (const Filming& filming : {Filming{relaxation(time)}, Filming{.drive = s_curve(time), .gamma = 2.2}}) {
            const Measurement rise = filming.rise(4 * time);
            BOOST_TEST(std::abs(rise.value.value() - time) < 0.05 * time, time << " ms read as " << *rise.value);
            BOOST_TEST(std::abs(*rise.value - time) <= rise.uncertainty);
            BOOST_TEST(common::name_of(rise.outcome) == (time < 340 ? "pass" : "fail"));
        }
    }
    BOOST_TEST(common::name_of(Filming{relaxation(340)}.rise(1400).outcome) == "review");
}

BOOST_AUTO_TEST_CASE(a_slow_camera_or_a_short_series_is_fitted_and_says_so) {
    const Measurement sparse = Filming{.drive = relaxation(60), .period_ms = 30}.rise(300);
    BOOST_TEST(std::abs(sparse.value.value() - 60) < 6);
    BOOST_TEST(sparse.note.english().starts_with("from a fitted curve"));
    const Measurement cut = Filming{relaxation(1500)}.rise(1200);
    BOOST_TEST(std::abs(cut.value.value() - 1500) < 150);
    BOOST_TEST(cut.note.english().starts_with("extrapolated"));
    BOOST_TEST(common::name_of(cut.outcome) == "fail");
}

BOOST_AUTO_TEST_CASE(a_fall_may_stop_just_past_ninety_per_cent) {
    const std::vector series{Filming{relaxation(200)}.series(SeriesKind::rise, 800),
                             Filming{falling(relaxation(250))}.series(SeriesKind::fall, 300)};
    const Measurement fall = judge_series(series, positive_glass(), {}).measurements.at(1);
    BOOST_TEST(fall.name == "fall_time");
    BOOST_TEST(std::abs(fall.value.value() - 250) < 10);
}

BOOST_AUTO_TEST_CASE(flicker_does_not_disturb_the_response_time) {
    BOOST_TEST(std::abs(Filming{relaxation(200), rippling(0.2)}.rise(800).value.value() - 200) < 10);
}

BOOST_AUTO_TEST_CASE(what_was_not_seen_is_not_run) {
    BOOST_TEST(common::name_of(Filming{constant(0), rippling(0.2)}.rise(400).outcome) == "not-run");
    for (const Measurement& measurement : judge_series({}, positive_glass(), {}).measurements) {
        BOOST_TEST(!measurement.value.has_value());
    }
    BOOST_TEST(!Filming{constant(0)}.findings(SeriesKind::steady, 60).measurements.at(2).value.has_value());
}

BOOST_AUTO_TEST_CASE(flicker_is_peak_to_peak_over_the_mean) {
    for (const double percent : {0, 3, 20}) {
        const Measurement flicker =
            Filming{constant(0), rippling(percent / 100)}.findings(SeriesKind::steady, 240).measurements.at(2);
        BOOST_TEST(std::abs(flicker.value.value() - percent) < 0.2 + 0.05 * percent);
        BOOST_TEST(common::name_of(flicker.outcome) == (percent < 5 ? "pass" : "fail"));
    }
}

BOOST_AUTO_TEST_CASE(one_blinking_character_is_told_from_settling) {
    Filming filming{.drive = [](double time) { return time > 400 && time < 800 ? 1 : 0; },
                    .period_ms = 100,
                    .driven = {20, 12, 3, 5}};
    BOOST_TEST(common::name_of(filming.findings(SeriesKind::blink, 1100).steps.at(0).outcome) == "pass");
    filming.drive = falling(relaxation(240));
    BOOST_TEST(common::name_of(filming.findings(SeriesKind::blink, 1100).defects.at(0).kind) == "malfunction");
}

BOOST_AUTO_TEST_CASE(a_blink_is_enough_as_soon_as_it_has_gone_both_ways) {
    const Filming filming{.drive = [](double time) { return time > 100 && time < 300 ? 1 : 0; }};
    BlinkWatch watch({});
    for (const TimedImage& timed : filming.series(SeriesKind::blink, 320).images) {
        watch.add(timed.image);
        BOOST_TEST(watch.blinked() == (timed.time > milliseconds(300)));
    }
    BOOST_TEST(common::name_of(filming.findings(SeriesKind::blink, 320).steps.at(0).outcome) == "pass");
    BOOST_TEST(common::name_of(filming.findings(SeriesKind::blink, 300).steps.at(0).outcome) == "not-run");
}

BOOST_AUTO_TEST_CASE(a_muddled_series_is_refused) {
    std::vector series{Filming{relaxation(100)}.series(SeriesKind::rise, 200)};
    std::swap(series[0].images[2], series[0].images[3]);
    BOOST_CHECK_THROW(judge_series(series, positive_glass(), {}), common::InputError);
    std::swap(series[0].images[2], series[0].images[3]);
    series[0].images[2].image = common::to_image(cv::Mat::zeros(8, 8, CV_8U));
    BOOST_CHECK_THROW(judge_series(series, positive_glass(), {}), common::InputError);
}

BOOST_AUTO_TEST_CASE(the_watch_waits_until_contrast_is_within_one_per_cent_and_little_longer) {
    const auto waited = [](const Filming& filming) {
        TransitionWatch watch(positive_glass(), {}, filming.image_at(-20).image);
        int time = 0;
        while (!watch.settled()) {
            watch.add(filming.image_at(time += 20));
        }
        return time;
    };
    for (const int response : {100, 225, 500}) {
        // At a contrast of 10, the dark level is 1 % high while a 900th of the change is still to come.
        const double needed = response * std::log(900) / std::log(9);
        const int time = waited({relaxation(response)});
        BOOST_TEST((time > 0.9 * needed && time < 1.15 * needed + 20), time << " ms for " << needed);
    }
    BOOST_TEST((milliseconds(waited({constant(0)})) < positive_glass().optical.settle + milliseconds(21)));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace lcdqa::inspection::series_test
