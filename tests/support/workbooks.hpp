#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "common/text/text.hpp"

// Writes .xlsx files by hand, so that tests can say exactly what is in them.
namespace lcdqa::testing {

using Grid = std::vector<std::vector<std::string>>;

struct NamedPart {
    std::string name;
    std::string bytes;
    std::uint32_t declared_size = 0;  ///< In place of the true one.
};

inline std::uint32_t zip_checksum(std::string_view bytes) {
    static const std::array<std::uint32_t, 256> table = [] {
        std::array<std::uint32_t, 256> entries{};
        for (std::uint32_t byte = 0; byte < entries.size(); ++byte) {
            entries[byte] = byte;
            for (int bit = 0; bit < 8; ++bit) {
                entries[byte] = entries[byte] >> 1U ^ (entries[byte] % 2 == 1 ? 0xEDB88320U : 0);
            }
        }
        return entries;
    }();
    std::uint32_t sum = ~0U;
    for (const unsigned char byte : bytes) {
        sum = table[(sum ^ byte) & 0xFFU] ^ sum >> 8U;
    }
    return ~sum;
}

/// Without compression.
inline std::string zip_of(const std::vector<NamedPart>& parts) {
    const auto field = [](std::size_t value, std::size_t length) {
        std::string bytes;
        for (; bytes.size() < length; value >>= 8U) {
            bytes += static_cast<char>(value);
        }
        return bytes;
    };
    std::string archive;
    std::string directory;
    for (const auto& [name, bytes, declared_size] : parts) {
        const std::string facts = field(20, 2) + field(0, 8) + field(zip_checksum(bytes), 4) + field(bytes.size(), 4) +
                                  field(declared_size != 0 ? declared_size : bytes.size(), 4) + field(name.size(), 4);
        directory += "PK\x01\x02" + field(20, 2) + facts + field(0, 10) + field(archive.size(), 4) + name;
        archive.append("PK\x03\x04" + facts + name).append(bytes);
    }
    return archive + directory + "PK\x05\x06" + field(0, 4) + field(parts.size(), 2) + field(parts.size(), 2) +
           field(directory.size(), 4) + field(archive.size(), 4) + field(0, 2);
}

/// A cell is a number if it reads as one and has no leading zero.
inline std::string sheet_xml(const Grid& grid) {
    std::string xml = "<sheetData>";
    for (const std::vector<std::string>& row : grid) {
        xml += "<row>";
        for (const std::string& cell : row) {
            const bool number = common::parse_number(cell) && (cell.size() == 1 || cell[0] != '0' || cell[1] == '.');
            xml += cell.empty() ? "<c/>"
                   : number     ? "<c><v>" + cell + "</v></c>"
                                : "<c t=\"inlineStr\"><is><t><![CDATA[" + cell + "]]></t></is></c>";
        }
        xml += "</row>";
    }
    return xml + "</sheetData>";
}

struct WorkbookParts {
    std::vector<NamedPart> sheets;  ///< What each <worksheet> holds. A name that begins with a dot is hidden.
    std::string styles;
    std::string strings;
    std::string properties;
};

inline std::string workbook_of(const WorkbookParts& book) {
    const auto relation = [](const std::string& id, const std::string& type, const std::string& target) {
        return "<Relationship Id=\"" + id + "\" Type=\"r/" + type + "\" Target=\"" + target + "\"/>";
    };
    std::vector<NamedPart> parts{
        {"_rels/.rels", "<Relationships>" + relation("m", "officeDocument", "xl/workbook.xml") + "</Relationships>"},
        {"xl/styles.xml", "<styleSheet>" + book.styles + "</styleSheet>"},
        {"xl/strings.xml", "<sst>" + book.strings + "</sst>"}};
    std::string related = relation("y", "styles", "styles.xml") + relation("t", "sharedStrings", "/xl/strings.xml");
    std::string listed;
    for (const NamedPart& sheet : book.sheets) {
        const std::string id = "s" + std::to_string(parts.size());
        listed += "<sheet name=\"" + sheet.name + "\" r:id=\"" + id +
                  (sheet.name[0] == '.' ? "\" state=\"hidden\"/>" : "\"/>");
        related += relation(id, "worksheet", id + ".xml");
        parts.push_back({"xl/" + id + ".xml", "<worksheet>" + sheet.bytes + "</worksheet>", sheet.declared_size});
    }
    parts.push_back({"xl/workbook.xml", "<workbook>" + book.properties + "<sheets>" + listed + "</sheets></workbook>"});
    parts.push_back({"xl/_rels/workbook.xml.rels", "<Relationships>" + related + "</Relationships>"});
    return zip_of(parts);
}

inline std::string workbook_of_grid(const Grid& grid) {
    return workbook_of({{{"Data", sheet_xml(grid)}}});
}

}  // namespace lcdqa::testing
