#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "common/names.hpp"
#include "modules/geometry.hpp"

namespace lcdqa::modules {

/// Which elements are driven.
class Bitmap {
public:
    Bitmap() = default;
    Bitmap(int rows, int columns, bool on = false)
        : rows_(rows), columns_(columns), bits_(static_cast<std::size_t>(rows) * columns, on ? 1 : 0) {}

    int rows() const { return rows_; }
    int columns() const { return columns_; }
    bool at(Element element) const { return bits_[index(element)] != 0; }
    void set(Element element, bool on) { bits_[index(element)] = on ? 1 : 0; }
    int count() const;
    bool all_off() const { return count() == 0; }
    bool all_on() const { return count() == rows_ * columns_; }
    /// One string of 0 and 1 per row.
    std::vector<std::string> to_rows() const;

    friend bool operator==(const Bitmap&, const Bitmap&) = default;

private:
    std::size_t index(Element element) const {
        return static_cast<std::size_t>(element.row) * columns_ + element.column;
    }

    int rows_ = 0;
    int columns_ = 0;
    std::vector<std::uint8_t> bits_;
};

/// Characters from the controller's ROM, whose shapes only a golden unit can tell.
struct RomText {
    std::vector<std::vector<std::uint8_t>> lines;  ///< A code for every cell.
    int page = 0;

    friend bool operator==(const RomText&, const RomText&) = default;
};

using Content = std::variant<Bitmap, RomText>;

struct Cell {
    int line = 0;
    int position = 0;
};

/// What a pattern is there to check. A wrong picture under `elements` is a faulty element; under the others it is a
/// controller that does not obey.
enum class Check { elements, rom, cgram, display_off, cursor, blink, start_line, four_bit };
std::span<const common::Named<Check>> names(Check);

/// One complete state of a controller. Character controllers draw a Bitmap through CGRAM, so it may hold at most
/// eight different cells.
struct Pattern {
    std::string name;
    Check check = Check::elements;
    Content content;
    bool display_on = true;
    std::optional<Cell> cursor;  ///< Character controllers: the underline.
    bool blink = false;          ///< Everything, or the cell at `cursor` in place of the underline: see Blink.
    int start_line = 0;          ///< The RAM row shown at the top.
    bool four_bit = false;       ///< Sent over DB7 to DB4 alone, whatever the module file says.
};

/// What a good unit shows for `pattern`, leaving blinking aside.
Content appearance(const Pattern& pattern, const Geometry& geometry);

}  // namespace lcdqa::modules
