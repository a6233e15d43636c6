#pragma once

#include <bitset>
#include <string>
#include <vector>

#include "inspection/criteria/criteria.hpp"

namespace lcdqa::inspection {

bool is_line(const Mark& mark, const Criteria& criteria);

/// Every row that a mark can fall in on one size of panel, numbered. Sizes that are ignored and sizes past the
/// tables are rows too.
class MarkRows {
public:
    using Set = std::bitset<64>;

    struct Row {
        int item = 0;
        int allowed = 0;
        common::Message rule;  ///< As Defect::limit gives it.
    };

    static constexpr std::size_t ignored_spot = 0;
    static constexpr std::size_t ignored_line = 1;

    MarkRows(const Criteria& criteria, modules::SizeClass size);

    std::size_t size() const { return rows_.size(); }
    const Row& operator[](std::size_t row) const { return rows_[row]; }

    /// The row of the mark's measured size.
    std::size_t measured(const Mark& mark) const;
    /// Every row that its true size could fall in.
    Set possible(const Mark& mark) const;

private:
    void add_spot_rows(const std::vector<SpotRow>& spots, int item);
    void add_line_rows();
    bool may_have_either_shape(const Mark& mark) const;
    std::size_t spot_row(double diameter, bool driven_only) const;
    std::size_t line_row(double length, double width, bool driven_only) const;

    const Criteria& criteria_;
    const MarkTables& tables_;
    std::vector<Row> rows_;
    std::size_t first_display_ = 0;
    std::size_t first_spot_ = 0;
    std::size_t first_line_ = 0;
    std::vector<double> diameter_limits_;
    std::vector<double> width_limits_;
    std::vector<double> length_limits_;
};

}  // namespace lcdqa::inspection
