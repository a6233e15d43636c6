#include "inspection/vision/golden/reference.hpp"

#include <set>

#include "common/files.hpp"
#include "common/text/json.hpp"

namespace lcdqa::inspection {
namespace {

constexpr int reference_format = 1;
constexpr const char* reference_kind = "lcdqa reference";
constexpr int most_reference_pages = 4;
constexpr int most_reference_glyphs = most_reference_pages * 256;
constexpr int most_reference_segments = 2048;
constexpr int most_segment_outlines = 256;
constexpr int most_outline_corners = 20'000;
/// Of all outlines together, which bounds the work of finding them.
constexpr double longest_outlines_mm = 50'000;

std::vector<modules::Point> read_outline(const common::JsonValue& value, modules::Size area, double& length) {
    constexpr double overhang_mm = 5;
    const std::vector<common::JsonValue> numbers = value.items(2 * most_outline_corners);
    if (numbers.size() < 6 || numbers.size() % 2 != 0) {
        value.refuse("must give x and y for each of at least three corners");
    }
    std::vector<modules::Point> corners;
    for (std::size_t i = 0; i < numbers.size(); i += 2) {
        corners.push_back({common::Millimetres(numbers[i].number(-overhang_mm, area.width.value + overhang_mm)),
                           common::Millimetres(numbers[i + 1].number(-overhang_mm, area.height.value + overhang_mm))});
    }
    const double before = length;
    for (std::size_t i = 0; i < corners.size(); ++i) {
        const modules::Point next = corners[(i + 1) % corners.size()];
        length += std::hypot((next.x - corners[i].x).value, (next.y - corners[i].y).value);
    }
    if (length - before < 0.01) {
        value.refuse("has no size");
    }
    if (length > longest_outlines_mm) {
        value.refuse(fmt::format("the outlines are over {:g} m long in all", longest_outlines_mm / 1000));
    }
    return corners;
}

std::vector<SegmentShape> read_segments(const common::JsonValue& list, const modules::Geometry& geometry) {
    std::vector<SegmentShape> shapes;
    std::set<modules::Element> seen;
    double length = 0;
    for (const common::JsonValue& entry : list.items(most_reference_segments)) {
        entry.refuse_slips({"common", "line", "outlines_mm", "level"});
        SegmentShape& shape = shapes.emplace_back();
        shape.element = {entry.at("common").integer(0, geometry.rows - 1),
                         entry.at("line").integer(0, geometry.columns - 1)};
        if (!seen.insert(shape.element).second) {
            entry.refuse("this segment is given twice");
        }
        for (const common::JsonValue& outline : entry.at("outlines_mm").items(most_segment_outlines)) {
            shape.outlines.push_back(read_outline(outline, geometry.viewing_area, length));
        }
        if (const std::optional<common::JsonValue> level = entry.find("level")) {
            shape.level = common::Ratio(level->number(0.01, 100));
        }
        if (shape.outlines.empty()) {
            entry.refuse("has no outline");
        }
    }
    if (shapes.empty()) {
        list.refuse("is empty, but this module has segment glass");
    }
    return shapes;
}

std::vector<Glyph> read_glyphs(const common::JsonValue& list) {
    std::vector<Glyph> glyphs;
    std::set<std::pair<int, int>> seen;
    for (const common::JsonValue& entry : list.items(most_reference_glyphs)) {
        entry.refuse_slips({"page", "code", "rows"});
        Glyph& glyph = glyphs.emplace_back(Glyph{entry.at("page").integer(0, most_reference_pages - 1),
                                                 static_cast<std::uint8_t>(entry.at("code").integer(0, 255))});
        if (!seen.emplace(glyph.page, glyph.code).second) {
            entry.refuse("this character is given twice");
        }
        const std::vector<common::JsonValue> rows = entry.at("rows").items(modules::character_rows);
        if (rows.size() != glyph.rows.size()) {
            entry.refuse(fmt::format("must have {} rows", glyph.rows.size()));
        }
        std::ranges::transform(rows, glyph.rows.begin(), [](const common::JsonValue& row) {
            return static_cast<std::uint8_t>(row.integer(0, (1 << modules::character_columns) - 1));
        });
    }
    return glyphs;
}

Mark read_normal_mark(const common::JsonValue& entry) {
    constexpr double largest_mm = 1000;
    entry.refuse_slips({"polarity", "driven_only", "x_mm", "y_mm", "length_mm", "width_mm", "depth_percent"});
    const auto size = [&entry](std::string_view key, double least) {
        return common::Millimetres(entry.at(key).number(least, largest_mm));
    };
    Mark mark{.polarity = entry.at("polarity").choice<MarkPolarity>(),
              .driven_only = entry.at("driven_only").flag(),
              .position = {size("x_mm", -largest_mm), size("y_mm", -largest_mm)},
              .length = {size("length_mm", 0)},
              .width = {size("width_mm", 0)}};
    if (const std::optional<common::JsonValue> depth = entry.find("depth_percent")) {
        mark.depth = Depth{common::Percent(depth->number(0, 1000))};
    }
    return mark;
}

nlohmann::ordered_json normal_mark_json(const Mark& mark) {
    nlohmann::ordered_json entry{{"polarity", common::name_of(mark.polarity)},
                                 {"driven_only", mark.driven_only},
                                 {"x_mm", mark.position.x.value},
                                 {"y_mm", mark.position.y.value},
                                 {"length_mm", mark.length.value.value},
                                 {"width_mm", mark.width.value.value}};
    if (mark.depth) {
        entry["depth_percent"] = mark.depth->value.value;
    }
    return entry;
}

void require_our_kind(const common::JsonValue& root, const modules::Module& module) {
    root.refuse_slips({"format", "kind", "module", "name", "simulated", "contrast", "colour", "segments", "glyphs",
                       "normal_marks", "fixture", "camera"});
    const std::optional<common::JsonValue> kind = root.find("kind");
    if (!kind || !kind->is_text() || kind->text() != reference_kind) {
        root.refuse("is not a reference; make one with \"lcdqa teach\"");
    }
    if (const int format = root.at("format").integer(1, 1'000'000); format > reference_format) {
        root.refuse(
            fmt::format("has format {}, and this version reads format {}: update lcdqa", format, reference_format));
    }
    if (const std::string taught = root.at("module").text(); !common::equal_ignoring_case(taught, module.name)) {
        root.refuse(fmt::format("was taught from a {:.60}, and cannot judge a {}", taught, module.name));
    }
}

}  // namespace

const Glyph* Reference::glyph(int page, std::uint8_t code) const {
    const auto found = std::ranges::find_if(glyphs, [&](const Glyph& g) { return g.page == page && g.code == code; });
    return found == glyphs.end() ? nullptr : &*found;
}

bool marks_coincide(const Mark& a, const Mark& b) {
    // Print and electrodes are placed on the glass to about this. A lamp, which makes soft patches, sits more loosely.
    constexpr double print_play_mm = 0.15;
    constexpr double lamp_play_mm = 1;
    // The middle of a long mark is less sure, by this share of its length.
    constexpr double share_of_length = 0.15;
    const double apart = std::hypot((a.position.x - b.position.x).value, (a.position.y - b.position.y).value);
    return a.polarity == b.polarity && a.driven_only == b.driven_only && a.depth.has_value() == b.depth.has_value() &&
           apart <= (a.depth ? lamp_play_mm : print_play_mm) +
                        share_of_length * std::min(a.length.value, b.length.value).value;
}

bool Reference::is_normal(const Mark& mark) const {
    // A few golden units do not show the whole spread of the product, so a mark may be this much larger than theirs.
    constexpr double room = 1.2;
    const auto within = [](const auto& measured, const auto& normal) {
        return measured.value - measured.uncertainty <= normal.value * room;
    };
    return std::ranges::any_of(normal_marks, [&](const Mark& normal) {
        return marks_coincide(mark, normal) && within(mark.length, normal.length) && within(mark.width, normal.width) &&
               (!mark.depth || within(*mark.depth, *normal.depth));
    });
}

std::string reference_bytes(const Reference& reference) {
    using Json = nlohmann::ordered_json;
    Json head{{"format", reference_format}, {"kind", reference_kind},           {"module", reference.module},
              {"name", reference.name},     {"simulated", reference.simulated}, {"contrast", reference.contrast.value}};
    if (reference.colour) {
        head["colour"] = {{"red", reference.colour->red}, {"green", reference.colour->green}};
    }
    if (!reference.fixture.empty() || !reference.camera.empty()) {
        head["fixture"] = reference.fixture;
        head["camera"] = reference.camera;
    }
    for (const Mark& mark : reference.normal_marks) {
        head["normal_marks"].push_back(normal_mark_json(mark));
    }
    // A line for each segment and glyph, so that two references can be compared.
    std::vector<std::string> segments;
    for (const SegmentShape& shape : reference.segments) {
        std::vector<std::vector<double>> outlines;
        for (const std::vector<modules::Point>& corners : shape.outlines) {
            std::vector<double>& numbers = outlines.emplace_back();
            for (const modules::Point corner : corners) {
                numbers.insert(numbers.end(), {corner.x.value, corner.y.value});
            }
        }
        segments.push_back("\n  " + Json{{"common", shape.element.row},
                                         {"line", shape.element.column},
                                         {"level", shape.level.value},
                                         {"outlines_mm", outlines}}
                                        .dump());
    }
    std::vector<std::string> glyphs;
    glyphs.reserve(reference.glyphs.size());
    for (const Glyph& glyph : reference.glyphs) {
        glyphs.push_back("\n  " + Json{{"page", glyph.page}, {"code", glyph.code}, {"rows", glyph.rows}}.dump());
    }
    std::string text = head.dump(-1, ' ', false, Json::error_handler_t::replace);
    text.pop_back();
    return text + ",\n \"segments\":[" + common::join(segments, ",") + "],\n \"glyphs\":[" + common::join(glyphs, ",") +
           "]}\n";
}

void save_reference(const std::filesystem::path& file, const Reference& reference) {
    common::write_file(file, reference_bytes(reference));
}

Reference parse_reference(std::string_view bytes, std::string_view source, const modules::Module& module) {
    if (bytes.size() > max_reference_bytes) {
        throw common::InputError(
            fmt::format("{}: is over {} MiB, which no reference is", source, max_reference_bytes >> 20U));
    }
    const std::string text = common::decode_text(bytes, source);
    if (std::ranges::count(text, '{') > 2 * (most_reference_segments + most_reference_glyphs + max_normal_marks)) {
        throw common::InputError(fmt::format("{}: lists too much; the limits are {} segments and {} glyphs", source,
                                             most_reference_segments, most_reference_glyphs));
    }
    const std::filesystem::path file(source);
    const nlohmann::json document = common::json_document(text, file);
    const common::JsonValue root(document, file, "");
    require_our_kind(root, module);
    Reference reference{.module = module.name,
                        .name = root.at("name").text(),
                        .simulated = root.at("simulated").flag(),
                        .contrast = common::Ratio(root.at("contrast").number(1, 1e6))};
    if (const std::optional<common::JsonValue> colour = root.find("colour")) {
        colour->refuse_slips({"red", "green"});
        reference.colour = {colour->at("red").number(0, 1), colour->at("green").number(0, 1)};
    }
    if (module.geometry.layout == modules::Layout::segment) {
        reference.segments = read_segments(root.at("segments"), module.geometry);
    }
    reference.glyphs = read_glyphs(root.at("glyphs"));
    if (const std::optional<common::JsonValue> marks = root.find("normal_marks")) {
        std::ranges::transform(marks->items(max_normal_marks), std::back_inserter(reference.normal_marks),
                               read_normal_mark);
    }
    for (const auto& [key, name] : {std::pair{"fixture", &reference.fixture}, {"camera", &reference.camera}}) {
        if (const std::optional<common::JsonValue> value = root.find(key)) {
            *name = value->text();
        }
    }
    return reference;
}

Reference load_reference(const std::filesystem::path& file, const modules::Module& module) {
    return parse_reference(common::read_file(file, max_reference_bytes), file.string(), module);
}

}  // namespace lcdqa::inspection
