#pragma once

#include <memory>
#include <vector>

#include "app/station/engineering/self_check.hpp"
#include "inspection/vision/golden/reference.hpp"

/// This folder is the only part of the station that knows how the virtual bench is made.
namespace lcdqa::app {

std::unique_ptr<fixtures::Bench> open_virtual_bench();

/// Taught once in each process, on a bench of its own, so that the unit under test and its faults are left alone.
inspection::Reference virtual_reference(const modules::Module& module);

/// A good unit and three bad ones, for a self-check.
std::vector<KnownUnit> virtual_known_units(const modules::Module& module);

}  // namespace lcdqa::app
