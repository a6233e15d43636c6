#pragma once

#include <vector>

#include "inspection/vision/model/background.hpp"
#include "inspection/vision/model/element_reader.hpp"
#include "modules/pattern.hpp"

namespace lcdqa::inspection::vision {

/// What is left of part of the frames once the good unit is taken away. Each is CV_32F and zero outside the viewing
/// area.
struct Residual {
    /// Marks that are there with nothing driven. 1 is opaque on positive glass, and clear on negative glass.
    cv::Mat permanent;
    /// Drive that is lacking. 1 is a hole in an element; -1 is drive where there is no element.
    cv::Mat driven;
    /// CV_32FC2: what was taken from `permanent`, and the drive that was expected.
    cv::Mat expected;
};

/// What this unit would look like without marks: its own backlight, ghosting and element levels, drawn with the
/// measured geometry and blur.
///
/// Both frames are the background plus some multiple of one picture of the elements, so one blend of the two has no
/// elements in it at all. Permanent marks are measured there, where an error in geometry does almost no harm.
class UnitModel {
public:
    /// The arguments must outlive it.
    UnitModel(const FramePair& frames, const Glass& glass, const Window& window, const ViewingArea& area,
              const modules::Geometry& geometry);

    Residual residual(cv::Rect area) const;

    /// Each element's light in any frame, from pixels that no mark touches. The unit has moved by `shift` in it.
    std::vector<float> element_levels(const LightImage& frame, cv::Point shift = {}) const;
    /// What each element's light is multiplied by to take out the backlight's shape and mura, as far as those show.
    std::vector<float> level_corrections() const;
    const std::vector<SoftPatch>& mura() const { return mura_; }
    /// The elements that are on the glass, less those wholly under a mark.
    const modules::Bitmap& readable() const { return readable_; }
    const std::vector<cv::Point2d>& centres() const { return centres_; }
    /// An element's change from off to on, as a share of what is usual and with the backlight's shape taken out.
    float swing(int element) const { return values_[element][1]; }
    /// Whether any element looks more than `share` driven with nothing driven.
    bool has_stuck_element(float share) const;
    /// How much an undriven element shows, as a share of its swing.
    float ghosting() const { return ghosting_; }
    /// In proportion to the light behind the glass.
    float backlight(cv::Point2d pixel) const { return (frames_.negative() ? clear_ : background_).at(pixel); }
    /// On negative glass, how many times brighter than backlight() the lamp may be. Away from the elements, only the
    /// faint leak through the dark glass tells of it.
    float hidden_glow(cv::Point2d pixel) const;

private:
    /// One pixel or the mean of several, in the units of Residual: darkening or lighting with nothing driven, and
    /// drive.
    using Reading = cv::Vec2f;

    void find_bare_glass();
    float gain_of(const LightImage& frame, cv::Point shift) const;
    std::vector<int> find_working_elements();
    void find_ghosting(const std::vector<int>& working);
    void fit_background(const std::vector<int>& working, const Window& window);
    void fit_clear_light(const std::vector<int>& working);
    cv::Mat dot_drives() const;
    std::vector<std::vector<FieldSample>> segment_drives(const std::vector<int>& working) const;
    float ghost_free(float off, float on) const { return off + ghosting_ * (off - on); }
    std::vector<Reading> readings(const std::vector<cv::Point>& pixels, bool close_together) const;
    void read_elements(const std::vector<int>& working);
    void read_around_mark(int element, float noise);
    bool lies_under_mark(int element, std::span<const cv::Vec2f> with_cover) const;

    const FramePair& frames_;
    const Glass& glass_;
    const ViewingArea& area_;
    bool segments_;
    common::Millimetres pitch_;
    std::vector<std::vector<cv::Point>> samples_;
    ElementReader reader_;
    modules::Bitmap readable_;
    std::vector<cv::Point2d> centres_;
    std::vector<cv::Point> bare_;  ///< Pixels clear of every element.
    float on_scale_ = 1;           ///< Undoes any change in the backlight from all-off to all-on.
    float ghosting_ = 0;
    float usual_change_ = 0;  ///< In light, of a working element.
    float usual_leak_ = 0;    ///< Negative glass: the background, as a share of what a driven element lets through.
    float usual_swing_ = 1;
    SmoothField background_;
    SmoothField clear_;  ///< Negative glass: what a driven element lets through, above the background.
    std::vector<cv::Vec2f> values_;
    std::vector<SoftPatch> mura_;
    std::vector<float> mura_levels_;  ///< The share of each element's drive that a soft patch leaves.
};

}  // namespace lcdqa::inspection::vision
