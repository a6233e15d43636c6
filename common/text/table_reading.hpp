#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "common/text/decoding.hpp"

namespace lcdqa::common {

/// "part=SN" on a command line.
struct NamedText {
    std::string name;
    std::string text;
};

/// What the user says about a table, where the reader cannot tell or is wrong.
struct TableOptions {
    std::string sheet;
    EncodingChoice encoding;
    int heading_line = 0;            ///< 0 to find it.
    std::vector<NamedText> columns;  ///< A TableColumn's name, and its heading. An empty heading means there is none.
    std::vector<NamedText> where;    ///< Only the rows that have this text under this heading.
};

/// What was read of a file and what was not, for the user to check.
struct TableReading {
    struct LeftOut {
        Message reason;  ///< Reads on from "3 rows".
        std::size_t rows = 0;
        std::vector<int> lines;  ///< The first few.
    };

    std::string file;
    std::string sheet;               ///< Empty for a text file.
    std::string encoding;            ///< Empty for Unicode.
    int heading_line = 0;            ///< 0 for a bare list.
    std::vector<NamedText> columns;  ///< What each column was read as, and its heading.
    std::size_t rows_used = 0;
    std::vector<LeftOut> left_out;
    std::vector<Message> notes;

    void leave_out(int line, const Message& reason);
    std::size_t rows_left_out() const;
    /// What was read, then what was left out, then the notes.
    std::vector<Message> sentences() const;
};

}  // namespace lcdqa::common
