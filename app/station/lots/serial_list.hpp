#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/text/table.hpp"

namespace lcdqa::app {

inline constexpr std::size_t max_listed_serials = 1'000'000;

struct SerialList {
    std::vector<std::string> serials;
    common::TableReading reading;
};

/// One serial a line, or the serial column of a sheet. A duplicate or malformed one is an InputError with its line.
SerialList read_serial_list(const std::filesystem::path& file, const common::TableOptions& options = {});
SerialList parse_serial_list(std::string_view bytes, const std::string& source,
                             const common::TableOptions& options = {});

/// The heading of a column of serials, as people write it.
common::TableColumn serial_column();
/// The row's serial. Throws InputError with the line when it cannot be one.
std::string serial_in(const common::TableFile& table, const common::TableRow& row);

/// Why `serial` cannot be one, if it cannot.
std::optional<common::Message> serial_problem(const std::string& serial);

/// A regular expression (ECMAScript) that the whole serial must match. An empty one matches any.
class SerialPattern {
public:
    /// Throws InputError when it is no regular expression.
    explicit SerialPattern(const std::string& pattern);
    bool matches(const std::string& serial) const;

private:
    struct Compiled;
    std::shared_ptr<const Compiled> compiled_;
};

}  // namespace lcdqa::app
