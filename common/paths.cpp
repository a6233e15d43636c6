#include "common/paths.hpp"

#include <pwd.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <map>

#include <fmt/core.h>

#include "common/error.hpp"
#include "common/message/say.hpp"
#include "common/text/text.hpp"

namespace lcdqa::common {
namespace {

std::filesystem::path xdg_folder(const char* variable, const char* below_home) {
    if (const char* set = std::getenv(variable); set != nullptr && *set == '/') {
        return std::filesystem::path(set) / "lcdqa";
    }
    const char* home = std::getenv("HOME");
    if (home == nullptr || *home == 0) {
        const passwd* user = getpwuid(getuid());
        home = user != nullptr ? user->pw_dir : ".";
    }
    return std::filesystem::path(home) / below_home / "lcdqa";
}

}  // namespace

std::filesystem::path program_prefix() {
    static const std::filesystem::path prefix =
        std::filesystem::read_symlink("/proc/self/exe").parent_path().parent_path();
    return prefix;
}

std::filesystem::path built_in_data_folder() {
    return program_prefix() / "share" / "lcdqa";
}

std::filesystem::path user_data_folder() {
    return xdg_folder("XDG_DATA_HOME", ".local/share");
}

std::filesystem::path user_config_folder() {
    return xdg_folder("XDG_CONFIG_HOME", ".config");
}

std::vector<std::filesystem::path> data_files(std::string_view folder) {
    std::map<std::string, std::filesystem::path> by_name;
    for (const std::filesystem::path& root : {built_in_data_folder(), user_config_folder()}) {
        std::error_code absent;
        for (const auto& entry : std::filesystem::directory_iterator(root / folder, absent)) {
            if (equal_ignoring_case(entry.path().extension().string(), ".toml")) {
                by_name[lower_case(entry.path().stem().string())] = entry.path();
            }
        }
    }
    std::vector<std::filesystem::path> files;
    files.reserve(by_name.size());
    for (const auto& [name, file] : by_name) {
        files.push_back(file);
    }
    return files;
}

std::filesystem::path find_data_file(std::string_view folder, std::string_view name_or_path) {
    std::vector<std::string> known;
    for (const std::filesystem::path& file : data_files(folder)) {
        known.push_back(file.stem().string());
        if (equal_ignoring_case(known.back(), trimmed(name_or_path))) {
            return file;
        }
    }
    std::error_code absent;
    if (std::filesystem::exists(name_or_path, absent)) {
        return name_or_path;
    }
    throw InputError(
        say<"{}: no such file, and not one of the known {} ({})", "{}：没有此文件，也不在已知的 {} 之列（{}）">(
            name_or_path, folder, join(known, ", ")));
}

std::string login_name() {
    const passwd* user = getpwuid(getuid());
    return user != nullptr ? user->pw_name : fmt::format("user-{}", getuid());
}

std::string host_name() {
    std::array<char, 256> name{};
    return gethostname(name.data(), name.size() - 1) == 0 ? name.data() : "station";
}

}  // namespace lcdqa::common
