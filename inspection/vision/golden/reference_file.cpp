#include <set>

#include "common/files.hpp"
#include "common/text/json.hpp"
#include "inspection/vision/golden/reference.hpp"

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
        entry.refuse_slips({"common", "line", "outlines_mm"});
        SegmentShape& shape = shapes.emplace_back();
        shape.element = {entry.at("common").integer(0, geometry.rows - 1),
                         entry.at("line").integer(0, geometry.columns - 1)};
        if (!seen.insert(shape.element).second) {
            entry.refuse("this segment is given twice");
        }
        for (const common::JsonValue& outline : entry.at("outlines_mm").items(most_segment_outlines)) {
            shape.outlines.push_back(read_outline(outline, geometry.viewing_area, length));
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

void require_our_kind(const common::JsonValue& root, const modules::Module& module) {
    root.refuse_slips({"format", "kind", "module", "name", "simulated", "contrast", "colour", "segments", "glyphs"});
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

std::string reference_bytes(const Reference& reference) {
    using Json = nlohmann::ordered_json;
    Json head{{"format", reference_format}, {"kind", reference_kind},           {"module", reference.module},
              {"name", reference.name},     {"simulated", reference.simulated}, {"contrast", reference.contrast.value}};
    if (reference.colour) {
        head["colour"] = {{"red", reference.colour->red}, {"green", reference.colour->green}};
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
        segments.push_back(
            "\n  " +
            Json{{"common", shape.element.row}, {"line", shape.element.column}, {"outlines_mm", outlines}}.dump());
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
    if (std::ranges::count(text, '{') > 2 * (most_reference_segments + most_reference_glyphs)) {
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
    return reference;
}

Reference load_reference(const std::filesystem::path& file, const modules::Module& module) {
    return parse_reference(common::read_file(file, max_reference_bytes), file.string(), module);
}

}  // namespace lcdqa::inspection
