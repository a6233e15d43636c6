#include "inspection/criteria/mark_rows.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "common/message/say.hpp"

namespace lcdqa::inspection {
namespace {

static_assert(2 + 3 * (most_table_rows + 1) <= 64, "every row needs a bit of MarkRows::Set");

// A size that equals its limit must pass, even after the rounding of binary arithmetic.
constexpr double size_rounding_mm = 1e-9;

bool size_fits(double size, common::Millimetres limit) {
    return size <= limit.value + size_rounding_mm;
}

/// One size from each stretch into which the limits cut a range.
std::vector<double> sizes_to_try(SizeRange range, const std::vector<double>& limits) {
    const double low = std::max(0.0, range.min.value);
    const double high = range.max.value;
    std::vector<double> sizes{low, high};
    for (const double limit : limits) {
        if (const double past = limit + 2 * size_rounding_mm; low < past && past < high) {
            sizes.push_back(past);
        }
    }
    return sizes;
}

SizeRange range_of(Extent extent) {
    return {extent.value - extent.uncertainty, extent.value + extent.uncertainty};
}

}  // namespace

bool is_line(const Mark& mark, const Criteria& criteria) {
    return mark.length.value.value > 0 && size_fits(criteria.line_aspect * mark.width.value.value, mark.length.value);
}

MarkRows::MarkRows(const Criteria& criteria, modules::SizeClass size)
    : criteria_(criteria), tables_(criteria.tables(size)) {
    constexpr int any_number = std::numeric_limits<int>::max();
    rows_.push_back(
        {criteria.items.spots, any_number, say<"D ≤ {} mm: ignored", "D ≤ {} mm：不计">(criteria.ignored_diameter)});
    rows_.push_back(
        {criteria.items.lines, any_number, say<"W ≤ {} mm: ignored", "W ≤ {} mm：不计">(criteria.ignored_width)});
    diameter_limits_ = {criteria.ignored_diameter.value};
    width_limits_ = {criteria.ignored_width.value, criteria.widest_line.value};

    first_display_ = rows_.size();
    add_spot_rows(criteria.display_spots, criteria.items.display_spots);
    first_spot_ = rows_.size();
    add_spot_rows(tables_.spots, criteria.items.spots);
    first_line_ = rows_.size();
    add_line_rows();
}

void MarkRows::add_spot_rows(const std::vector<SpotRow>& spots, int item) {
    double low = criteria_.ignored_diameter.value;
    for (const SpotRow& row : spots) {
        rows_.push_back(
            {item, row.allowed, fmt::format("{} < D ≤ {} mm: {}", low, row.max_diameter.value, row.allowed)});
        low = row.max_diameter.value;
        diameter_limits_.push_back(low);
    }
    rows_.push_back({item, 0, fmt::format("D > {} mm: 0", low)});
}

void MarkRows::add_line_rows() {
    std::vector<common::Message> longest;
    for (auto row = tables_.lines.begin(); row != tables_.lines.end(); ++row) {
        // The lower bounds in the rule's text come from the earlier rows that take the smaller lines.
        double least_width = criteria_.ignored_width.value;
        double least_length = 0;
        for (auto earlier = tables_.lines.begin(); earlier != row; ++earlier) {
            if (earlier->max_length >= row->max_length) {
                least_width = std::max(least_width, earlier->max_width.value);
            } else if (earlier->max_width >= row->max_width) {
                least_length = std::max(least_length, earlier->max_length.value);
            }
        }
        rows_.push_back({criteria_.items.lines, row->allowed,
                         fmt::format("{} < W ≤ {} mm, {}L ≤ {} mm: {}", least_width, row->max_width.value,
                                     least_length > 0 ? fmt::format("{} < ", least_length) : "", row->max_length.value,
                                     row->allowed)});
        width_limits_.push_back(row->max_width.value);
        length_limits_.push_back(row->max_length.value);
        const auto longer = [&row](const LineRow& other) {
            return other.max_width >= row->max_width && other.max_length > row->max_length;
        };
        if (std::ranges::none_of(tables_.lines, longer)) {
            longest.push_back(
                say<"L > {} mm at W ≤ {} mm", "W ≤ {1} mm 时 L > {0} mm">(row->max_length, row->max_width));
        }
    }
    if (longest.empty()) {
        longest.emplace_back(fmt::format("W > {} mm", criteria_.ignored_width.value));
    }
    rows_.push_back({criteria_.items.lines, 0, common::with_colon(common::with_commas(longest), "0")});
}

std::size_t MarkRows::spot_row(double diameter, bool driven_only) const {
    if (size_fits(diameter, criteria_.ignored_diameter)) {
        return ignored_spot;
    }
    const std::vector<SpotRow>& rows = driven_only ? criteria_.display_spots : tables_.spots;
    const auto row = std::ranges::find_if(rows, [&](const SpotRow& r) { return size_fits(diameter, r.max_diameter); });
    return (driven_only ? first_display_ : first_spot_) + (row - rows.begin());
}

std::size_t MarkRows::line_row(double length, double width, bool driven_only) const {
    if (size_fits(width, criteria_.ignored_width)) {
        return ignored_line;
    }
    if (!size_fits(width, criteria_.widest_line)) {
        return spot_row((length + width) / 2, driven_only);
    }
    const auto row = std::ranges::find_if(tables_.lines, [&](const LineRow& r) {
        return size_fits(width, r.max_width) && size_fits(length, r.max_length);
    });
    return first_line_ + (row - tables_.lines.begin());
}

std::size_t MarkRows::measured(const Mark& mark) const {
    return is_line(mark, criteria_) ? line_row(mark.length.value.value, mark.width.value.value, mark.driven_only)
                                    : spot_row(mark.diameter.value.value, mark.driven_only);
}

bool MarkRows::may_have_either_shape(const Mark& mark) const {
    // A speck that would fit inside an ignored spot has no measurable shape.
    if (mark.length.value <= criteria_.ignored_diameter) {
        return false;
    }
    const double aspect = criteria_.line_aspect;
    if (mark.width_range) {
        const SizeRange length = range_of(mark.length);
        return length.min < aspect * mark.width_range->max && length.max > aspect * mark.width_range->min;
    }
    return std::abs(mark.length.value.value - aspect * mark.width.value.value) <
           std::hypot(mark.length.uncertainty.value, aspect * mark.width.uncertainty.value);
}

MarkRows::Set MarkRows::possible(const Mark& mark) const {
    const bool either_shape = may_have_either_shape(mark);
    Set rows;
    rows.set(measured(mark));
    if (!is_line(mark, criteria_) || either_shape) {
        for (const double diameter : sizes_to_try(range_of(mark.diameter), diameter_limits_)) {
            rows.set(spot_row(diameter, mark.driven_only));
        }
    }
    if (is_line(mark, criteria_) || either_shape) {
        for (const double width : sizes_to_try(mark.possible_widths(), width_limits_)) {
            std::vector<double> limits = length_limits_;
            for (const double diameter : diameter_limits_) {
                limits.push_back(2 * (diameter + size_rounding_mm) - width);
            }
            for (const double length : sizes_to_try(range_of(mark.length), limits)) {
                rows.set(line_row(length, width, mark.driven_only));
            }
        }
    }
    return rows;
}

}  // namespace lcdqa::inspection
