#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

struct zip;

namespace lcdqa::common {

/// An opening tag. Names lose their namespace prefix, which programs choose freely.
class XmlTag {
public:
    XmlTag(std::string_view name, const char** attributes) : name_(name), attributes_(attributes) {}
    std::string_view name() const { return name_; }
    /// Empty when the tag has no such attribute.
    std::string_view operator[](std::string_view attribute) const;

private:
    std::string_view name_;
    const char** attributes_;
};

struct XmlHandlers {
    std::function<void(const XmlTag&)> open;
    /// Gets the text since the last tag. May be left empty.
    std::function<void(std::string_view name, std::string_view text)> close;
};

/// The zip archive of XML parts that an .xlsx file is. Parts are unpacked a piece at a time, never whole.
/// Every problem is an InputError that names the file.
class Package {
public:
    /// `bytes` must outlive the package. Refuses at once an archive that declares more than `most_unpacked` bytes.
    Package(std::string_view bytes, std::string source, std::size_t most_unpacked);

    bool has(const std::string& part) const;
    std::size_t unpacked_size(const std::string& part) const;
    void unpack(const std::string& part, const std::function<void(std::string_view)>& take) const;
    void parse(const std::string& part, const XmlHandlers& handlers);
    [[noreturn]] void refuse_damaged(std::string_view cause) const;

private:
    [[noreturn]] void refuse_size() const;

    std::string source_;
    std::size_t most_unpacked_;
    std::size_t parsed_bytes_ = 0;
    std::unique_ptr<zip, void (*)(zip*)> archive_;
};

}  // namespace lcdqa::common
