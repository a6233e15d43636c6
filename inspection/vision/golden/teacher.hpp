#pragma once

#include <memory>
#include <vector>

#include "inspection/vision/golden/reference.hpp"

namespace lcdqa::inspection {

struct Teaching {
    Reference reference;
    std::vector<common::Message> learned;  ///< For a person to read and confirm, one sentence each.
};

/// Learns from good units, one at a time. What most of them have in common is normal for the product. What only one
/// has, such as its dust, is not learned. It keeps no image.
class Teacher {
public:
    /// `module` must outlive it.
    explicit Teacher(const modules::Module& module);
    Teacher(const Teacher&) = delete;
    Teacher& operator=(const Teacher&) = delete;
    ~Teacher();

    /// Throws InputError when the frames are too few to learn from, the unit is not a good one or has been given
    /// before, and StationFault when the images are at fault. The units before it are kept then.
    void add(const Capture& capture);
    /// Throws InputError when there is no unit, or only one and that has marks which break the standard.
    Teaching finish() const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

/// From one unit.
Reference teach(const modules::Module& module, const Capture& capture);

}  // namespace lcdqa::inspection
