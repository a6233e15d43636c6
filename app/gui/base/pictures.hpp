#pragma once

#include <QImage>
#include <string_view>

#include "common/image/image.hpp"
#include "modules/module.hpp"
#include "modules/pattern.hpp"

// Turning what the station holds into something to look at. All of it is for worker threads.
namespace lcdqa::app::gui {

/// Reduced to fit `room`, and never enlarged.
QImage picture_of(const common::Image& image, QSize room);
/// As much of the middle as fits `room`, unscaled.
QImage middle_of(const common::Image& image, QSize room);
/// A stored PNG or JPEG. Null when there is none.
QImage decoded_picture(std::string_view bytes);
/// What a good unit shows for `pattern`. Segment glass is drawn as its table of commons and segment lines.
QImage picture_of(const modules::Pattern& pattern, const modules::Module& module, QSize room);

}  // namespace lcdqa::app::gui
