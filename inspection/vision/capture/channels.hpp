#pragma once

#include "inspection/vision/capture/frame_check.hpp"
#include "inspection/vision/core/frame_pair.hpp"

namespace lcdqa::inspection::vision {

struct ChannelChoice {
    ChannelWeights weights = luminance_weights;
    Exposure exposure;  ///< Of the chosen channels.
};

/// Luminance, without the channels of a colour camera that are clipped or that carry little of the contrast. Blue
/// negative glass is such a case: its blue channel is nearly as bright when off as when on.
ChannelChoice choose_channels(const FramePair& frames, cv::Rect area);

}  // namespace lcdqa::inspection::vision
