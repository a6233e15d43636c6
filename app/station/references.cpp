#include "app/station/references.hpp"

#include <vector>

#include <fmt/core.h>

#include "common/digest.hpp"
#include "common/paths.hpp"

namespace lcdqa::app {
namespace {

namespace fs = std::filesystem;

/// The exposure, the gain and the mounting may change without a new reference.
std::string camera_identity(const fixtures::Wiring& wiring) {
    if (!wiring.camera) {
        return "";
    }
    const hal::CameraSettings& camera = *wiring.camera;
    return fmt::format("{} ({}{})", camera.device, common::name_of(camera.format),
                       camera.width > 0 ? fmt::format(", {} x {}", camera.width, camera.height) : "");
}

fs::path references_of(const std::string& module) {
    return common::user_data_folder() / "references" / common::safe_file_name(module);
}

std::vector<fs::path> reference_files_under(const fs::path& folder) {
    std::vector<fs::path> files;
    std::error_code absent;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder, absent)) {
        if (entry.path().extension() == ".ref") {
            files.push_back(entry.path());
        }
    }
    return files;
}

bool reference_exists(const fs::path& file) {
    std::error_code unreachable;
    return fs::exists(file, unreachable);
}

}  // namespace

void assign_reference(inspection::Reference& reference, const fixtures::Wiring& wiring) {
    reference.fixture = wiring.name;
    reference.camera = camera_identity(wiring);
}

bool reference_suits(const inspection::Reference& reference, const fixtures::Wiring& wiring) {
    return reference.fixture.empty() ||
           (reference.fixture == wiring.name && reference.camera == camera_identity(wiring));
}

fs::path default_reference(const std::string& module) {
    return references_of(module) += ".ref";
}

fs::path reference_place(const inspection::Reference& reference) {
    if (reference.fixture.empty()) {
        return default_reference(reference.module);
    }
    constexpr std::size_t digest_letters = 12;
    const std::string digest =
        common::sha256_hex(reference.fixture + '\n' + reference.camera).substr(0, digest_letters);
    return references_of(reference.module) / common::safe_file_name(reference.fixture) / (digest + ".ref");
}

KeptReference kept_reference(const modules::Module& module, const fixtures::Wiring& wiring) {
    inspection::Reference wanted{.module = module.name};
    assign_reference(wanted, wiring);
    const fs::path own = reference_place(wanted);
    if (!reference_exists(own) && !reference_files_under(own.parent_path()).empty()) {
        return {.camera_changed = true};
    }
    for (const fs::path& file : {own, default_reference(module.name)}) {
        if (reference_exists(file)) {
            if (inspection::Reference found = inspection::load_reference(file, module);
                reference_suits(found, wiring)) {
                return {std::move(found), file};
            }
        }
    }
    return {};
}

std::optional<fs::path> sole_reference(const std::string& module) {
    if (reference_exists(default_reference(module))) {
        return default_reference(module);
    }
    const std::vector<fs::path> files = reference_files_under(references_of(module));
    return files.size() == 1 ? std::optional(files.front()) : std::nullopt;
}

}  // namespace lcdqa::app
