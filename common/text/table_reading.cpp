#include "common/text/table_reading.hpp"
#include "common/message/say.hpp"

#include <algorithm>

namespace lcdqa::common {
namespace {

Message counted_rows(std::size_t count) {
    return count == 1 ? say<"1 row", "1 行">() : say<"{} rows", "{} 行">(count);
}

Message named_lines(const TableReading::LeftOut& group) {
    std::vector<std::string> numbers;
    std::ranges::transform(group.lines, std::back_inserter(numbers), [](int line) { return std::to_string(line); });
    const std::string list = join(numbers, ", ") + (group.rows > numbers.size() ? ", ..." : "");
    return group.rows == 1 ? say<"line {}", "第 {} 行">(list) : say<"lines {}", "第 {} 行">(list);
}

}  // namespace

void TableReading::leave_out(int line, const Message& reason) {
    constexpr std::size_t most_lines_named = 10;
    auto group = std::ranges::find(left_out, reason, &LeftOut::reason);
    if (group == left_out.end()) {
        group = left_out.insert(group, {reason});
    }
    if (++group->rows <= most_lines_named) {
        group->lines.push_back(line);
    }
}

std::size_t TableReading::rows_left_out() const {
    std::size_t rows = 0;
    for (const LeftOut& group : left_out) {
        rows += group.rows;
    }
    return rows;
}

std::vector<Message> TableReading::sentences() const {
    std::vector<Message> read;
    read.reserve(columns.size());
    for (const auto& [name, heading] : columns) {
        read.push_back(say<"{} from \"{}\"", "{} 取自“{}”">(name, heading));
    }
    const Message place =
        with_commas({Message::verbatim(file), sheet.empty() ? Message() : say<"sheet \"{}\"", "工作表“{}”">(sheet),
                     encoding.empty() ? Message() : say<"decoded as {}", "按 {} 编码">(encoding),
                     heading_line == 0 ? say<"with no headings", "无表头">()
                                       : say<"below the headings on line {}", "表头在第 {} 行">(heading_line)});
    std::vector<Message> all{
        say<"Read {} of {}.", "已读取 {}：{}。">(counted_rows(rows_used), with_colon(place, with_commas(read)))};
    for (const LeftOut& group : left_out) {
        all.push_back(say<"Left out: {} {} ({}).", "未采用 {}：{}（{}）。">(counted_rows(group.rows), group.reason,
                                                                            named_lines(group)));
    }
    all.insert(all.end(), notes.begin(), notes.end());
    return all;
}

}  // namespace lcdqa::common
