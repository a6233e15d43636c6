#pragma once

#include <string>

#include "common/image/image.hpp"

namespace lcdqa::common::codecs {

std::string write_png(const Image& image);

}  // namespace lcdqa::common::codecs
