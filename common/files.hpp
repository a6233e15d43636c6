#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace lcdqa::common {

inline constexpr std::size_t mebibyte = std::size_t{1} << 20U;

/// A file's bytes. Throws InputError when it cannot be read or is longer than `max_bytes`.
std::string read_file(const std::filesystem::path& file, std::size_t max_bytes);

/// A file as UTF-8 with LF line ends, however it was saved; see text/decoding.hpp.
std::string read_text(const std::filesystem::path& file, std::size_t max_bytes);

/// The same for a file's bytes, when the user cannot choose their encoding. What cannot be decoded is an InputError
/// that names `source` and the line.
std::string decode_text(std::string_view bytes, std::string_view source);

/// A file that appears whole or not at all. Write to temporary(), then commit(); otherwise nothing is left behind.
/// Failures are InputErrors that name the file, except a full disk, which is a StationFault.
class AtomicFile {
public:
    explicit AtomicFile(std::filesystem::path destination);
    AtomicFile(const AtomicFile&) = delete;
    AtomicFile& operator=(const AtomicFile&) = delete;
    ~AtomicFile();

    /// For libraries that open the file themselves. Use this or write(), not both.
    const std::filesystem::path& temporary() const { return temporary_; }
    void write(std::string_view bytes);  ///< Buffered.
    void commit();

private:
    void flush();
    [[noreturn]] void fail(int error) const;

    std::filesystem::path destination_;
    std::filesystem::path temporary_;
    std::string buffer_;
    int descriptor_ = -1;
    bool committed_ = false;
};

void write_file(const std::filesystem::path& file, std::string_view bytes);

/// Makes it and its parents where they are missing. Throws InputError.
void make_folder(const std::filesystem::path& folder);

}  // namespace lcdqa::common
