#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "fixtures/wiring.hpp"
#include "inspection/vision/golden/reference.hpp"

/// Where the station keeps golden references. Colour, contrast and what is normal on the glass all depend on the lamp,
/// the lens and the sensor, so each fixture and camera has its own.
namespace lcdqa::app {

/// Records in `reference` that this fixture and its camera taught it.
void assign_reference(inspection::Reference& reference, const fixtures::Wiring& wiring);
/// A reference that names no fixture suits any.
bool reference_suits(const inspection::Reference& reference, const fixtures::Wiring& wiring);

/// Where the station keeps it, by the fixture and camera that it names.
std::filesystem::path reference_place(const inspection::Reference& reference);
/// Of a reference that names no fixture, as those of release 0.1 and those taught from captures do not.
std::filesystem::path default_reference(const std::string& module);

struct KeptReference {
    std::optional<inspection::Reference> reference;
    std::filesystem::path file;
    bool camera_changed = false;  ///< The fixture has been taught, but only with other cameras.
};

/// The fixture's own or, if it has never been taught, the one that names no fixture. Throws InputError for a bad file.
KeptReference kept_reference(const modules::Module& module, const fixtures::Wiring& wiring);
/// For images from an unknown fixture: the one that names no fixture or, failing that, the only one there is.
std::optional<std::filesystem::path> sole_reference(const std::string& module);

}  // namespace lcdqa::app
