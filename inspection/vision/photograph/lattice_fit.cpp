#include "inspection/vision/photograph/lattice_fit.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <span>
#include <utility>

#include <opencv2/imgproc.hpp>

namespace lcdqa::inspection::photograph {
namespace {

cv::Size dots_square(int dots) {
    const int side = dots * view_pixels_per_dot / 2 * 2 + 1;
    return {side, side};
}

/// How well a dot centred on each pixel would explain the view: 1 on a driven dot, and a quarter half a dot away.
cv::Mat dot_score_map(const Lattice& lattice, const cv::Mat& signal) {
    // An opening wider than a character follows shadows and glare, but not the text.
    constexpr int background_dots = 7;
    // An edge is found by comparing a dot with its direct neighbours.
    constexpr int edge_dots = 3;
    // At an edge, that comparison gives less than half of the step, so it is scaled up.
    constexpr double edge_gain = 2;
    // Edges count less than strokes, because shadows also have edges.
    constexpr double edge_weight = 0.5;
    // A blank display has only noise, which must not be scaled up to look like dots.
    constexpr float min_peak = 0.03F;
    // Each dot is compared with the strongest within about one character, so that dim parts of the display count too.
    constexpr int nearby_dots = 5;
    constexpr int nearby_blur_dots = 3;
    // Where no dot is driven, this share of the typical strength is used instead.
    constexpr double min_nearby_share = 0.6;
    cv::Mat dots;
    cv::blur(signal, dots, {view_pixels_per_dot - 1, view_pixels_per_dot - 1});
    cv::Mat raised;
    cv::morphologyEx(dots, raised, cv::MORPH_TOPHAT,
                     cv::getStructuringElement(cv::MORPH_RECT, dots_square(background_dots)));
    cv::Mat detail = cv::Mat::zeros(signal.size(), CV_32F);
    if (lattice.layout().lines * lattice.layout().cells_per_line == 1) {
        // The opening removes a graphic panel's solid shapes, so their edges are used as well.
        cv::blur(dots, detail, dots_square(edge_dots));
        detail = edge_gain * (dots - detail);
    }
    const cv::Mat strength = cv::max(raised, detail);
    cv::Mat sample;
    cv::resize(strength(lattice.clicked_area()), sample, {}, 0.5, 0.5, cv::INTER_NEAREST);
    const float peak = std::max(typical_peak({sample.begin<float>(), sample.end<float>()}), min_peak);
    cv::Mat nearby;
    cv::dilate(strength, nearby, cv::getStructuringElement(cv::MORPH_RECT, dots_square(nearby_dots)));
    cv::blur(nearby, nearby, dots_square(nearby_blur_dots));
    nearby = cv::max(nearby, min_nearby_share * peak);
    // Anything below this share of a driven dot is crosstalk, or the faint image of undriven dots.
    constexpr double faint = 0.2;
    raised = cv::max((raised / nearby - faint) / (1 - faint), 0);
    detail = cv::max((detail / nearby - faint) / (1 - faint), 0);
    return raised.mul(raised) + edge_weight * detail.mul(detail);
}

float dot_score_at(const cv::Mat& dot_score, cv::Point2f place) {
    const auto x = static_cast<int>(place.x);
    const auto y = static_cast<int>(place.y);
    if (x <= 0 || y <= 0 || x + 1 >= dot_score.cols || y + 1 >= dot_score.rows) {
        return 0;
    }
    const float across = place.x - static_cast<float>(x);
    const float* above = dot_score.ptr<float>(y) + x;
    const float* below = dot_score.ptr<float>(y + 1) + x;
    const float top = above[0] + across * (above[1] - above[0]);
    return top + (place.y - static_cast<float>(y)) * (below[0] + across * (below[1] - below[0]) - top);
}

struct ScoredLattice {
    Lattice lattice;
    double score = 0;
};

/// A term to vary, and how far to vary it each way from zero, in dots.
struct Sweep {
    Lattice::Term term;
    double reach = 0;
};

class LatticeSearch {
public:
    /// Dots are averaged in blocks of size `pool`. With blocks that lie along the rows, the rows can be found quickly
    /// even while the columns are still wrong. Blocks along the columns do the same for the columns.
    LatticeSearch(const Lattice& clicked, const cv::Mat& dot_score, cv::Size pool, Shapes shapes)
        : pool_(pool), shapes_(shapes) {
        const auto pixels = [](int dots) { return dots == 1 ? 1 : dots_square(dots).width; };
        cv::blur(dot_score, dot_score_, {pixels(pool.width), pixels(pool.height)});
        const double driven = cv::sum(dot_score(clicked.clicked_area()))[0] / std::pow(view_pixels_per_dot, 2);
        // The prior cost is weighed against the score, in dots. Blur and shadows move all the dots alike, so many
        // dots are not much surer than a few, and the weight grows with their number.
        constexpr double prior_weight_floor = 0.15;
        constexpr double prior_weight_per_dot = 0.004;
        prior_weight_ = prior_weight_floor + prior_weight_per_dot * driven;
    }

    ScoredLattice scored(const Lattice& lattice) const {
        if (!lattice.plausible()) {
            return {lattice, std::numeric_limits<double>::lowest()};
        }
        std::vector<std::pair<cv::Point2f, cv::Point2f>> columns;
        columns.reserve(lattice.layout().columns());
        for (const Track& column : lattice.columns()) {
            if (column.dot >= 0 && column.dot % pool_.width == pool_.width / 2) {
                const cv::Point2d middle = lattice.place(column.share, 0);
                columns.emplace_back(middle, lattice.place(column.share, 1) - middle);
            }
        }
        double sum = 0;
        double in_last_rows = 0;
        for (const Track& row : lattice.rows()) {
            if (row.dot >= 0 && row.dot % pool_.height == pool_.height / 2) {
                float in_row = 0;
                for (const auto& [middle, down] : columns) {
                    in_row += dot_score_at(dot_score_, middle + down * static_cast<float>(row.share));
                }
                sum += in_row;
                in_last_rows += row.dot % modules::character_rows == modules::character_rows - 1 ? in_row : 0;
            }
        }
        // Text fits equally well one row lower in its cells, but it seldom uses the last row. The cost reaches its
        // maximum when a tenth of the dots are in that row, so that a display which does use it can still be read.
        constexpr double last_row_cost = 40;
        constexpr double max_last_row_cost = 4.0;
        const bool characters = lattice.layout().cell_rows == modules::character_rows;
        const double unusual =
            characters ? std::min(last_row_cost * in_last_rows / (sum + 1e-3), max_last_row_cost) : 0;
        // Larger dots cover more of a solid shape, but no more of a stroke.
        const double covered = sum * pool_.area() * (shapes_ == Shapes::solids ? lattice.dot_area() : 1);
        return {lattice, covered - prior_weight_ * (lattice.prior_cost() + unusual)};
    }

    /// Tries every combination of the sweeps, and returns the best `keep` lattices that differ from each other.
    std::vector<ScoredLattice> swept(const Lattice& start, std::span<const Sweep> sweeps, std::size_t keep) const {
        // Lattices that are nearer than this sample the same dots, and would be refined to the same result.
        constexpr double alike_within_dots = 0.5;
        std::vector<ScoredLattice> tried;
        sweep_into(tried, start, sweeps);
        std::ranges::sort(tried, std::greater{}, &ScoredLattice::score);
        std::vector<ScoredLattice> best;
        for (const ScoredLattice& candidate : tried) {
            const auto alike = [&](const ScoredLattice& kept) {
                return std::ranges::all_of(sweeps, [&](const Sweep& sweep) {
                    return std::abs(kept.lattice[sweep.term] - candidate.lattice[sweep.term]) < alike_within_dots;
                });
            };
            if (best.size() < keep && std::ranges::none_of(best, alike)) {
                best.push_back(candidate);
            }
        }
        return best;
    }

    ScoredLattice refined(ScoredLattice best) const {
        // The step, in dots, starts at about half of the sweep's step, and ends at a fraction of a pixel of the view.
        constexpr double first_step = 0.2;
        constexpr double last_step = 0.04;
        // This limits the time spent on a picture that has no clear best fit.
        constexpr int max_rounds = 24;
        double step = first_step;
        for (int round = 0; round < max_rounds && step > last_step; ++round) {
            const double before = best.score;
            for (std::size_t term = 0; term < Lattice::terms; ++term) {
                for (const double move : {step, -step}) {
                    Lattice moved = best.lattice;
                    moved[static_cast<Lattice::Term>(term)] += move;
                    if (ScoredLattice tried = scored(moved); tried.score > best.score) {
                        best = tried;
                        break;
                    }
                }
            }
            step *= best.score > before ? 1 : 0.5;
        }
        return best;
    }

    /// Tries shifts of a whole dot. A lattice that is one dot out fits nearly as well as the right one, and small steps
    /// cannot lead from one to the other.
    ScoredLattice shifted_by_whole_dots(ScoredLattice best) const {
        using enum Lattice::Term;
        using Shift = std::vector<std::pair<Lattice::Term, double>>;
        const std::array<Shift, 4> shifts{
            Shift{{left_x, 1}, {right_x, 1}}, Shift{{left_y, 1}, {right_y, 1}},
            // These move only the lower of two lines of text, and only the upper.
            Shift{{left_y, 0.5}, {right_y, 0.5}, {left_height, 0.5}, {right_height, 0.5}, {line_gap, 1}},
            Shift{{left_y, 0.5}, {right_y, 0.5}, {left_height, -0.5}, {right_height, -0.5}, {line_gap, -1}}};
        for (const Shift& shift : shifts) {
            for (const double direction : {-1, 1}) {
                Lattice moved = best.lattice;
                for (const auto& [term, dots] : shift) {
                    moved[term] += direction * dots;
                }
                if (const ScoredLattice tried = scored(moved); tried.score > best.score) {
                    best = refined(tried);
                }
            }
        }
        return best;
    }

private:
    void sweep_into(std::vector<ScoredLattice>& tried, Lattice lattice, std::span<const Sweep> sweeps) const {
        if (sweeps.empty()) {
            tried.push_back(scored(lattice));
            return;
        }
        // With this step, in dots, one trial is always well inside the right dot. A finer one multiplies the trials.
        constexpr double step = 0.35;
        const int steps = cvRound(sweeps.front().reach / step);
        for (int index = -steps; index <= steps; ++index) {
            lattice[sweeps.front().term] = index * step;
            sweep_into(tried, lattice, sweeps.subspan(1));
        }
    }

    cv::Size pool_;
    Shapes shapes_;
    cv::Mat dot_score_;
    double prior_weight_;
};

}  // namespace

Lattice fitted_lattice(const DotLayout& layout, const cv::Mat& signal, Shapes shapes) {
    using enum Lattice::Term;
    // A few blocks along each row are enough to show its tilt.
    constexpr int blocks_per_row = 8;
    // A click may be up to a dot from its corner.
    constexpr double corner_reach_dots = 1;
    // Terms that change the shape are swept two steps each way, and the lens's wave one step. The refinement that
    // follows can go further.
    constexpr double shape_reach_dots = 0.7;
    constexpr double wave_reach_dots = 0.35;
    // On a wide display, a small error in the short sides moves the middle by several dots. The maximum limits the time
    // of the search.
    constexpr double perspective_reach_per_aspect = 0.6;
    constexpr double max_perspective_reach_dots = 5.0;
    // The best of a coarse sweep may be a whole dot out, so a few are followed. More would cost time.
    constexpr std::size_t kept_candidates = 3;
    const Lattice clicked(layout);
    const cv::Mat dot_score = dot_score_map(clicked, signal);
    const LatticeSearch by_dots(clicked, dot_score, {1, 1}, shapes);
    const LatticeSearch by_rows(clicked, dot_score, {std::max(layout.columns() / blocks_per_row, 1), 1}, shapes);
    const LatticeSearch by_columns(clicked, dot_score, {1, std::clamp(layout.rows() / 2, 1, modules::character_rows)},
                                   shapes);
    const double aspect = clicked.clicked_area().size().aspectRatio();
    const std::array<Sweep, 5> down{{{left_y, corner_reach_dots},
                                     {right_y, corner_reach_dots},
                                     {left_height, shape_reach_dots},
                                     {right_height, shape_reach_dots},
                                     {line_gap, layout.lines > 1 ? shape_reach_dots : 0}}};
    const std::array<Sweep, 3> across{
        {{left_x, corner_reach_dots},
         {right_x, corner_reach_dots},
         {middle_x, std::min(shape_reach_dots + perspective_reach_per_aspect * aspect, max_perspective_reach_dots)}}};
    const std::array<Sweep, 3> lean{
        {{left_lean, shape_reach_dots}, {right_lean, shape_reach_dots}, {wave_x, wave_reach_dots}}};

    ScoredLattice best = by_dots.scored(clicked);
    // The second time, rows and columns each start from what the other has found.
    for (int pass = 0; pass < 2; ++pass) {
        std::vector<ScoredLattice> starts;
        for (const ScoredLattice& rows : by_rows.swept(pass == 0 ? clicked : best.lattice, down, kept_candidates)) {
            for (const ScoredLattice& columns : by_columns.swept(rows.lattice, across, kept_candidates)) {
                starts.push_back(by_dots.scored(by_columns.swept(columns.lattice, lean, 1).front().lattice));
            }
        }
        std::ranges::sort(starts, std::greater{}, &ScoredLattice::score);
        for (const ScoredLattice& start : std::span(starts).first(std::min(starts.size(), kept_candidates))) {
            const ScoredLattice found = by_dots.shifted_by_whole_dots(by_dots.refined(start));
            best = found.score > best.score ? found : best;
        }
    }
    return best.lattice;
}

}  // namespace lcdqa::inspection::photograph
