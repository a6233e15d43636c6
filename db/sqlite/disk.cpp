#include "db/sqlite/disk.hpp"

#include <algorithm>
#include <array>
#include <fstream>

#include "common/text/text.hpp"

namespace lcdqa::db {
namespace {

constexpr std::array<std::string_view, 15> network_types{
    "nfs",    "nfs4",   "cifs",       "smb3",        "smbfs",          "9p",
    "afs",    "ceph",   "fuse.sshfs", "fuse.rclone", "fuse.glusterfs", "fuse.gvfsd-fuse",
    "lustre", "vboxsf", "virtiofs"};

/// The kernel writes a space in a mount point as \040.
std::string mount_point(std::string field) {
    for (std::size_t at = field.find("\\040"); at != std::string::npos; at = field.find("\\040", at)) {
        field.replace(at, 4, " ");
    }
    return field.ends_with('/') ? field : field + '/';
}

}  // namespace

std::optional<std::string> network_file_system(const std::filesystem::path& file, std::string_view mounts) {
    std::string type;
    std::size_t deepest = 0;
    for (const std::string& line : common::split(mounts, '\n')) {
        const std::vector<std::string> fields = common::split(line, ' ');
        if (fields.size() < 3) {
            continue;
        }
        if (const std::string point = mount_point(fields[1]);
            point.size() >= deepest && file.string().starts_with(point)) {
            deepest = point.size();
            type = fields[2];
        }
    }
    return std::ranges::find(network_types, type) != network_types.end() ? std::optional(type) : std::nullopt;
}

std::optional<std::string> network_file_system(const std::filesystem::path& file) {
    std::ifstream list("/proc/self/mounts");
    std::string mounts;
    std::getline(list, mounts, '\0');
    return network_file_system(file, mounts);
}

}  // namespace lcdqa::db
