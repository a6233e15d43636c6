#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

/// The parsers that we wrote, each ready to be given any bytes.
namespace lcdqa::fuzz {

struct Target {
    /// Sound inputs to start from.
    std::vector<std::string> (*seeds)();
    /// May throw InputError or StationFault. Any other exception is a bug.
    void (*parse)(std::string_view bytes);
};

Target capture();
Target faults();
Target png();
Target reference();
Target scanner();
Target scpi();
Target study();
Target table();
Target text();
Target workbook();

/// For what must be true of anything that a parser accepts.
inline void require(bool holds, const char* promise) {
    if (!holds) {
        throw std::logic_error(promise);
    }
}

}  // namespace lcdqa::fuzz
