#include "common/files.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include <fmt/core.h>

#include "common/error.hpp"
#include "common/message/say.hpp"
#include "common/text/decoding.hpp"

namespace lcdqa::common {
namespace {

using OpenFile = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

[[noreturn]] void refuse_reading(const std::filesystem::path& file, int error) {
    throw InputError(
        say<"{}: cannot read: {}", "{}：无法读取：{}">(file.string(), std::generic_category().message(error)));
}

[[noreturn]] void refuse_size(const std::filesystem::path& file, std::size_t max_bytes) {
    throw InputError(
        say<"{}: larger than the limit of {:g} MiB for this kind of file", "{}：超过此类文件 {} MiB 的大小上限">(
            file.string(), static_cast<double>(max_bytes) / mebibyte));
}

/// Returns 0, or the error.
int sync_to_disk(const std::filesystem::path& path) {
    const OpenFile file(std::fopen(path.c_str(), "re"), std::fclose);
    return file && fsync(fileno(file.get())) == 0 ? 0 : errno;
}

}  // namespace

std::string read_file(const std::filesystem::path& file, std::size_t max_bytes) {
    const OpenFile stream(std::fopen(file.c_str(), "rbe"), std::fclose);
    struct stat status{};
    if (!stream || fstat(fileno(stream.get()), &status) != 0) {
        refuse_reading(file, errno);
    }
    if (static_cast<std::size_t>(status.st_size) > max_bytes && S_ISREG(status.st_mode)) {
        refuse_size(file, max_bytes);
    }
    // A pipe has no size, so read until the end shows.
    std::string bytes(static_cast<std::size_t>(status.st_size) + 4096, '\0');
    std::size_t filled = 0;
    while (true) {
        filled += std::fread(bytes.data() + filled, 1, bytes.size() - filled, stream.get());
        if (std::ferror(stream.get()) != 0) {
            refuse_reading(file, errno);
        }
        if (filled > max_bytes) {
            refuse_size(file, max_bytes);
        }
        if (filled < bytes.size()) {
            bytes.resize(filled);
            return bytes;
        }
        bytes.resize(filled * 2);
    }
}

std::string decode_text(std::string_view bytes, std::string_view source) {
    return decode_bytes(bytes, source, std::nullopt).text;
}

std::string read_text(const std::filesystem::path& file, std::size_t max_bytes) {
    return decode_text(read_file(file, max_bytes), file.string());
}

AtomicFile::AtomicFile(std::filesystem::path destination) : destination_(std::move(destination)) {
    std::error_code ignored;
    // Renaming would replace a link, or a device such as /dev/null, in place of writing to it.
    if (std::filesystem::is_symlink(destination_, ignored) && std::filesystem::is_regular_file(destination_, ignored)) {
        destination_ = std::filesystem::canonical(destination_);
    }
    if (std::filesystem::exists(destination_, ignored) && !std::filesystem::is_regular_file(destination_, ignored)) {
        throw InputError(say<"{}: cannot write: it is a folder or a device; name a file",
                             "{}：无法写入：这是文件夹或设备，请指定文件">(destination_.string()));
    }
    static std::atomic<unsigned> files_made;
    temporary_ = destination_.parent_path() / fmt::format(".lcdqa-{}-{}.part", getpid(), files_made++);
    descriptor_ = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0666);
    if (descriptor_ < 0) {
        fail(errno);
    }
}

AtomicFile::~AtomicFile() {
    close(descriptor_);
    if (!committed_) {
        unlink(temporary_.c_str());
    }
}

void AtomicFile::write(std::string_view bytes) {
    buffer_.append(bytes);
    if (buffer_.size() >= mebibyte) {
        flush();
    }
}

void AtomicFile::commit() {
    flush();
    if (const int error = sync_to_disk(temporary_); error != 0) {
        fail(error);
    }
    if (std::rename(temporary_.c_str(), destination_.c_str()) != 0) {
        fail(errno);
    }
    committed_ = true;
    // Not every file system can sync a folder, and the file is whole either way.
    sync_to_disk(std::filesystem::absolute(destination_).parent_path());
}

void AtomicFile::flush() {
    for (std::string_view rest = buffer_; !rest.empty();) {
        const ssize_t written = ::write(descriptor_, rest.data(), rest.size());
        if (written >= 0) {
            rest.remove_prefix(written);
        } else if (errno != EINTR) {
            fail(errno);
        }
    }
    buffer_.clear();
}

void AtomicFile::fail(int error) const {
    const Message cause = error == ENOENT
                              ? say<"{}: cannot write: its folder does not exist", "{}：无法写入：所在文件夹不存在">(
                                    destination_.string())
                              : say<"{}: cannot write: {}", "{}：无法写入：{}">(destination_.string(),
                                                                                std::generic_category().message(error));
    if (error == ENOSPC || error == EDQUOT) {
        throw StationFault(FaultKind::disk_full, cause, say<"free some space and try again", "请清理磁盘空间后重试">());
    }
    throw InputError(cause);
}

void write_file(const std::filesystem::path& file, std::string_view bytes) {
    AtomicFile output(file);
    output.write(bytes);
    output.commit();
}

void make_folder(const std::filesystem::path& folder) {
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    if (error) {
        throw InputError(
            say<"{}: cannot make the folder: {}", "{}：无法创建文件夹：{}">(folder.string(), error.message()));
    }
}

}  // namespace lcdqa::common
