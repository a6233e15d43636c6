#include "common/text/workbook/package.hpp"

#include <expat.h>
#include <zip.h>

#include <cstdlib>
#include <exception>

#include <fmt/core.h>

#include "common/error.hpp"
#include "common/files.hpp"
#include "common/message/say.hpp"

namespace lcdqa::common {
namespace {

/// Excel's cells hold at most 32,767 characters.
constexpr std::size_t longest_xml_text = 256 * 1024;
/// Expat reuses its buffers, so only endless nesting, names or tags need more than this.
constexpr std::size_t most_parser_bytes = 32 * mebibyte;
thread_local std::size_t parser_bytes = 0;

void* reallocate_for_parser(void* block, std::size_t size) {
    parser_bytes += size;
    return parser_bytes > most_parser_bytes ? nullptr : std::realloc(block, size);
}

constexpr XML_Memory_Handling_Suite capped_memory{[](std::size_t size) { return reallocate_for_parser(nullptr, size); },
                                                  reallocate_for_parser, [](void* block) { std::free(block); }};

std::string_view local_name(std::string_view name) {
    return name.substr(name.find(':') + 1);
}

/// An exception must not pass through Expat, which is C. It stops the parser, and is thrown again afterwards.
struct XmlParse {
    XML_Parser parser;
    const XmlHandlers& handlers;
    std::string text;
    std::exception_ptr error;

    template <typename Action>
    static void guarded(void* data, Action action) {
        XmlParse& parse = *static_cast<XmlParse*>(data);
        try {
            if (!parse.error) {
                action(parse);
            }
        } catch (...) {
            parse.error = std::current_exception();
            XML_StopParser(parse.parser, XML_FALSE);
        }
    }

    static void open(void* data, const char* name, const char** attributes) {
        guarded(data, [&](XmlParse& parse) {
            parse.text.clear();
            parse.handlers.open(XmlTag(local_name(name), attributes));
        });
    }

    static void close(void* data, const char* name) {
        guarded(data, [&](XmlParse& parse) {
            if (parse.handlers.close) {
                parse.handlers.close(local_name(name), parse.text);
            }
            parse.text.clear();
        });
    }

    static void add_text(void* data, const char* text, int length) {
        guarded(data, [&](XmlParse& parse) {
            parse.text.append(text, length);
            if (parse.text.size() > longest_xml_text) {
                XML_StopParser(parse.parser, XML_FALSE);
            }
        });
    }

    /// No workbook has a document type, and its entities could multiply the text.
    static void stop_at_doctype(void* data, const char*, const char*, const char*, int) {
        XML_StopParser(static_cast<XmlParse*>(data)->parser, XML_FALSE);
    }
};

}  // namespace

std::string_view XmlTag::operator[](std::string_view attribute) const {
    for (const char** pair = attributes_; *pair != nullptr; pair += 2) {
        if (local_name(pair[0]) == attribute) {
            return pair[1];
        }
    }
    return {};
}

Package::Package(std::string_view bytes, std::string source, std::size_t most_unpacked)
    : source_(std::move(source)), most_unpacked_(most_unpacked), archive_(nullptr, zip_discard) {
    std::unique_ptr<zip_source_t, void (*)(zip_source_t*)> buffer(
        zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr), zip_source_free);
    archive_.reset(buffer ? zip_open_from_source(buffer.get(), ZIP_RDONLY, nullptr) : nullptr);
    if (!archive_) {
        refuse_damaged("it is no whole zip archive");
    }
    zip_source_keep(buffer.get());  // The archive has a share of it now, and frees that itself.
    constexpr zip_int64_t most_parts = 10'000;
    const zip_int64_t parts = zip_get_num_entries(archive_.get(), 0);
    if (parts > most_parts) {
        refuse_damaged(fmt::format("it has more than {} parts", most_parts));
    }
    std::size_t declared = 0;
    for (zip_int64_t index = 0; index < parts; ++index) {
        zip_stat_t facts{};
        zip_stat_index(archive_.get(), index, 0, &facts);
        if (facts.size > most_unpacked_ - declared) {
            refuse_size();
        }
        declared += facts.size;
    }
}

bool Package::has(const std::string& part) const {
    return zip_name_locate(archive_.get(), part.c_str(), ZIP_FL_NOCASE) >= 0;
}

std::size_t Package::unpacked_size(const std::string& part) const {
    zip_stat_t facts{};
    return zip_stat(archive_.get(), part.c_str(), ZIP_FL_NOCASE, &facts) == 0 ? facts.size : 0;
}

void Package::unpack(const std::string& part, const std::function<void(std::string_view)>& take) const {
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen(archive_.get(), part.c_str(), ZIP_FL_NOCASE),
                                                                 zip_fclose);
    if (!file) {
        refuse_damaged(fmt::format("its part {:.80} cannot be opened", part));
    }
    constexpr std::size_t piece_bytes = 128 * 1024;
    std::string piece(piece_bytes, '\0');
    std::size_t left = unpacked_size(part);
    while (const zip_int64_t length = zip_fread(file.get(), piece.data(), piece.size())) {
        // The limit on size rests on what the archive declares, so a part may not be longer than that.
        if (length < 0 || static_cast<std::size_t>(length) > left) {
            refuse_damaged(fmt::format("its part {:.80} cannot be unpacked", part));
        }
        left -= length;
        take(std::string_view(piece).substr(0, length));
    }
}

void Package::parse(const std::string& part, const XmlHandlers& handlers) {
    // Many sheets may name the same part.
    parsed_bytes_ += unpacked_size(part);
    if (parsed_bytes_ > most_unpacked_) {
        refuse_size();
    }
    parser_bytes = 0;
    const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser(
        XML_ParserCreate_MM(nullptr, &capped_memory, nullptr), XML_ParserFree);
    if (!parser) {
        throw std::bad_alloc();
    }
    XmlParse state{parser.get(), handlers};
    XML_SetUserData(parser.get(), &state);
    XML_SetElementHandler(parser.get(), XmlParse::open, XmlParse::close);
    XML_SetCharacterDataHandler(parser.get(), XmlParse::add_text);
    XML_SetStartDoctypeDeclHandler(parser.get(), XmlParse::stop_at_doctype);
    const auto feed = [&](std::string_view piece) {
        const XML_Status status = XML_Parse(parser.get(), piece.data(), static_cast<int>(piece.size()), piece.empty());
        if (state.error) {
            std::rethrow_exception(state.error);
        }
        if (status != XML_STATUS_OK) {
            refuse_damaged(fmt::format("its part {:.80} is not XML as a spreadsheet writes it", part));
        }
    };
    unpack(part, feed);
    feed("");
}

void Package::refuse_damaged(std::string_view cause) const {
    throw InputError(
        say<"{}: the workbook is damaged or cut off ({}): save it again", "{}：工作簿已损坏或不完整（{}）：请重新保存">(
            source_, cause));
}

void Package::refuse_size() const {
    throw InputError(fmt::format("{}: the workbook unpacks to more than {} MiB: save the one sheet alone, or as CSV",
                                 source_, most_unpacked_ / mebibyte));
}

}  // namespace lcdqa::common
