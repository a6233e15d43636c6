#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace lcdqa::common {

/// A column that the reader wants. Headings match in any letter case, and whatever their spaces and punctuation or a
/// closing remark in brackets. Failing that, they match in the plural, with "No." or "ID" after them, or in two
/// languages.
struct TableColumn {
    std::string name;
    std::vector<std::string> aliases;
    bool required = true;
    std::vector<std::string>
        fallbacks;             ///< Doubtful headings, used when nothing else matches and only one column has them.
    bool holds_names = false;  ///< Such as people's: "Max" is no summary, and a merged cell holds for all its rows.
    bool several = false;      ///< The user may name more than one column for it.
    std::vector<std::string> chosen;  ///< The user's own headings, "#3" or "FIRST..LAST", in place of all the above.
};

/// Without letter case, spaces and punctuation. Signs stay, because "V+" is not "V-".
std::string heading_key(std::string_view heading);
/// "Value " of "Value (mA)".
std::string_view before_bracket(std::string_view heading);

/// One row of headings, ready to be searched.
class HeadingIndex {
public:
    /// `headings` must outlive the index.
    explicit HeadingIndex(const std::vector<std::string>& headings);

    /// The columns with the best claim to be `column`. None if any chosen heading is missing.
    std::vector<std::size_t> find(const TableColumn& column) const;

private:
    enum class Match { whole, before_bracket, loose };
    std::vector<std::size_t> find(std::string_view spelling, Match match) const;
    std::vector<std::size_t> find_chosen(const std::string& heading) const;

    const std::vector<std::string>& headings_;
    std::map<std::pair<Match, std::string>, std::vector<std::size_t>> columns_;
};

std::vector<std::size_t> columns_named(const std::vector<std::string>& headings, const TableColumn& column);

}  // namespace lcdqa::common
