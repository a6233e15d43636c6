// Tables of defects and checklist findings, and pictures.

#include <algorithm>

#include <fmt/core.h>

#include "inspection/catalogue/catalogue.hpp"
#include "reports/pages/defects.hpp"

namespace lcdqa::reports {
namespace {

using inspection::Defect;
using inspection::Outcome;

constexpr double crop_height = 58;
constexpr std::size_t most_allowed_marks_listed = 40;
constexpr std::size_t most_unit_defects_listed = 200;

std::string defect_place(const Defect& defect) {
    if (const std::optional<inspection::Mark>& mark = defect.mark) {
        return fmt::format("x {:.1f} mm, y {:.1f} mm", mark->position.x.value, mark->position.y.value);
    }
    return defect.cause == inspection::Cause::unknown ? "" : "Likely cause 可能原因: " + label_of(defect.cause).line();
}

std::string limit_line(const common::Message& limit) {
    return limit.empty() ? "" : "Limit 限度: " + label_of(limit).stacked();
}

Cell judgement_cell(Outcome found, Outcome reviewed) {
    if (found == Outcome::pass || found == Outcome::recorded) {
        return text_cell("Allowed\n允收", Align::centre, Tone::muted);
    }
    if (reviewed == Outcome::pass) {
        return text_cell("Passed on review\n复判合格", Align::centre, Tone::caution);
    }
    const Label label = label_of(reviewed);
    return text_cell(label.stacked(), Align::centre, tone_of(reviewed));
}

Cell standard_item_cell(const std::string& item, inspection::DefectClass defect_class) {
    return {{{item, styles::body}, {label_of(defect_class).line(), styles::small}}, Align::centre};
}

Cell sample_cell(std::size_t index, const TestRecord& record) {
    return {{{record.result.serial, styles::body}, {fmt::format("No. {}", index + 1), styles::small}}};
}

/// Defects are numbered as they are in the unit's picture.
Row defect_row(const TestRecord& record, std::size_t index) {
    const Defect& defect = record.result.defects[index];
    const Label kind = label_of(inspection::defect_title(defect));
    return {label_cell({fmt::format("#{} {}", index + 1, kind.english), kind.chinese}),
            standard_item_cell(fmt::format("{:02}", defect.item), defect.defect_class),
            {{{label_of(defect.detail).stacked(), styles::body},
              {defect_place(defect), styles::small},
              {limit_line(defect.limit), styles::small}}},
            judgement_cell(defect.outcome, record.reviewed(defect.outcome)),
            defect.crop.empty() ? Cell() : picture_cell(defect.crop, crop_height)};
}

void add_defect_table(Flow& flow, std::vector<Row> rows, bool with_samples) {
    if (rows.empty()) {
        return;
    }
    std::vector<Column> columns{{{"Sample", "样品"}, 2},
                                {{"Defect", "缺陷"}, 2},
                                {{"Item", "项目"}, 1.3, Align::centre},
                                {{"Finding", "描述"}, 4},
                                {{"Result", "判定"}, 1.25, Align::centre},
                                {{"Picture", "图片"}, 2, Align::centre}};
    if (!with_samples) {
        columns.erase(columns.begin());
    }
    if (std::ranges::all_of(rows, [](const Row& row) { return !row.back().drawing; })) {
        columns[columns.size() - 3].width += columns.back().width;
        columns.pop_back();
        std::ranges::for_each(rows, [](Row& row) { row.pop_back(); });
    }
    Table table = table_with(columns);
    table.rows = std::move(rows);
    add_subheading(flow, {"Defects", "缺陷明细"});
    flow.add(table);
}

void note_unlisted(Flow& flow, std::size_t rejectable, std::size_t allowed) {
    if (rejectable > 0) {
        add_note(flow, {fmt::format("Not listed: {} on these units. The exports hold them all.",
                                    counted(static_cast<long long>(rejectable), "further defect")),
                        fmt::format("另有 {} 项缺陷未列出，详见导出数据。", rejectable)});
    }
    if (allowed > 0) {
        add_note(flow, {fmt::format("Not listed: {} that the standard allows.",
                                    counted(static_cast<long long>(allowed), "mark")),
                        fmt::format("另有 {} 处标准允许的点线未列出。", allowed)});
    }
}

}  // namespace

void add_lot_defects(Flow& flow, Records records, const std::function<bool(const Defect&)>& wanted) {
    std::vector<Row> rows;
    std::size_t allowed_listed = 0;
    std::size_t allowed_left = 0;
    std::size_t others_left = 0;
    for (std::size_t sample = 0; sample < records.size(); ++sample) {
        const TestRecord& record = records[sample];
        if (record.result.verdict == inspection::Verdict::error) {
            continue;
        }
        const std::vector<std::size_t> listed = listed_defects(record.result);
        for (std::size_t index = 0; index < record.result.defects.size(); ++index) {
            const Defect& defect = record.result.defects[index];
            const bool allowed = defect.outcome == Outcome::pass;
            if (!wanted(defect) || !inspection::counts_against_unit(defect.kind)) {
                continue;
            }
            if (!std::ranges::binary_search(listed, index) ||
                (allowed && ++allowed_listed > most_allowed_marks_listed)) {
                ++(allowed ? allowed_left : others_left);
                continue;
            }
            Row& row = rows.emplace_back(defect_row(record, index));
            row.insert(row.begin(), sample_cell(sample, record));
        }
    }
    add_defect_table(flow, std::move(rows), true);
    note_unlisted(flow, others_left, allowed_left);
}

void add_unit_defects(Flow& flow, const TestRecord& record) {
    std::vector<Row> rows;
    std::size_t allowed_left = 0;
    std::size_t others_left = 0;
    const std::vector<std::size_t> worst = listed_defects(record.result);
    for (std::size_t index = 0; index < record.result.defects.size(); ++index) {
        if (index < most_unit_defects_listed || std::ranges::binary_search(worst, index)) {
            rows.push_back(defect_row(record, index));
        } else {
            ++(record.result.defects[index].outcome == Outcome::pass ? allowed_left : others_left);
        }
    }
    add_defect_table(flow, std::move(rows), false);
    note_unlisted(flow, others_left, allowed_left);
}

void add_findings(Flow& flow, Records records, const std::function<bool(const inspection::Finding&)>& wanted) {
    Table table = table_with({{{"Sample", "样品"}, 2},
                              {{"Item", "项目"}, 1.3, Align::centre},
                              {{"Finding", "描述"}, 6},
                              {{"Inspector", "检验员"}, 2},
                              {{"Result", "判定"}, 1.25, Align::centre}});
    for (std::size_t sample = 0; sample < records.size(); ++sample) {
        const TestRecord& record = records[sample];
        if (!record.checklist) {
            continue;
        }
        for (const inspection::Finding& finding : record.checklist->findings) {
            if (wanted(finding)) {
                table.rows.push_back({sample_cell(sample, record),
                                      standard_item_cell(finding.check, finding.defect_class),
                                      {{{finding.text, styles::body},
                                        {label_of(finding.detail).stacked(), styles::body},
                                        {limit_line(finding.limit), styles::small},
                                        {finding.note, styles::small}}},
                                      text_cell(record.checklist->by.who),
                                      judgement_cell(finding.outcome, finding.outcome)});
            }
        }
    }
    if (!table.rows.empty()) {
        add_subheading(flow, {"Found by the inspector", "人工检验记录"});
        flow.add(table);
    }
}

void add_pictures(Flow& flow, const Label& heading, const std::vector<Captioned>& pictures, std::size_t columns) {
    if (pictures.empty()) {
        return;
    }
    Table table{.widths = std::vector<double>(columns, 1),
                .look = {.rules = Rules::none, .side_padding = 3, .padding = 3, .top_aligned = true}};
    const double width = flow.width() / static_cast<double>(columns) - 2 * table.look.side_padding;
    const double height = width / std::max(picture_aspect(pictures.front().bytes), 1.5);
    for (std::size_t index = 0; index < pictures.size(); ++index) {
        if (index % columns == 0) {
            table.rows.emplace_back();
        }
        Cell& cell = table.rows.back().emplace_back(picture_cell(pictures[index].bytes, std::min(height, 220.0)));
        cell.paragraphs.push_back({pictures[index].caption, styles::small});
    }
    add_subheading(flow, heading);
    flow.add(table);
}

void add_pattern_pictures(Flow& flow, const inspection::UnitResult& result) {
    std::vector<Captioned> pictures;
    for (const inspection::Picture& picture : result.pictures) {
        if (picture.name != overview_picture_name) {
            pictures.push_back({picture.bytes, pattern_label(picture.name).line()});
        }
    }
    add_pictures(flow, {"Test patterns", "测试画面: " + result.serial}, pictures, 3);
}

}  // namespace lcdqa::reports
