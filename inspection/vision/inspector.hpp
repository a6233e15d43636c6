#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "inspection/result.hpp"
#include "inspection/vision/capture/capture.hpp"
#include "modules/module.hpp"

namespace lcdqa::inspection {

struct Criteria;
struct Reference;

/// What the camera has to say of one unit. Measurements and defects are judged; conclude() has not been called.
struct Findings {
    std::vector<Measurement> measurements;
    std::vector<Defect> defects;
    std::vector<Step> steps;  ///< Each optical check, with those that the frames could not feed as not run.
    std::vector<Picture> pictures;
    std::optional<Fault> fault;  ///< The images cannot be judged; there are no defects then.
};

/// What is pointed at must outlive the inspection.
struct InspectionOptions {
    const Reference* reference = nullptr;  ///< Needed for segment glass, ROM glyphs and colour.
    bool evidence = true;                  ///< The annotated overview, and a crop of each defect.
};

/// Grades one unit from frames as they arrive. The findings do not depend on the order of arrival, but most of the
/// work is done once all-off and all-on are both in, so give those first. Use it from one thread at a time.
class Inspector {
public:
    /// `module` and `criteria` must outlive it.
    Inspector(const modules::Module& module, const Criteria& criteria, const Optics& optics,
              const InspectionOptions& options = {});
    Inspector(const Inspector&) = delete;
    Inspector& operator=(const Inspector&) = delete;
    ~Inspector();

    /// Throws InputError for a frame of another size, or a pattern that does not fit the module.
    void add(const CapturedFrame& frame);
    void add(const Series& series);
    /// The unit has been wiped and put back. The frames that follow are the next look, and need all-off and all-on. A
    /// mark that any look lacks is listed as dust. A look that cannot be judged clears no mark, and the `wipe` step
    /// says why.
    void wiped();

    /// True once further frames cannot change the verdict: the images are at fault, or the unit shows nothing.
    bool settled() const;

    /// Of all the looks so far; it may be called after each. Throws InputError when the first has no all-off or all-on.
    Findings finish();

private:
    struct State;
    std::unique_ptr<State> state_;
};

/// The findings of an Inspector that was given all of `capture`.
Findings inspect(const Capture& capture, const modules::Module& module, const Criteria& criteria,
                 const InspectionOptions& options = {});

void add_findings(UnitResult& result, Findings findings);

}  // namespace lcdqa::inspection
