#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace lcdqa::db {

/// The type of the network file system that holds `file`, if one does. `mounts` is the text of /proc/self/mounts.
std::optional<std::string> network_file_system(const std::filesystem::path& file, std::string_view mounts);
std::optional<std::string> network_file_system(const std::filesystem::path& file);

}  // namespace lcdqa::db
