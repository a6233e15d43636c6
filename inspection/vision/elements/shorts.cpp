#include "inspection/vision/elements/shorts.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace lcdqa::inspection::elements {
namespace {

/// A short joins only a few electrodes. When more than this look alike, the picture was probably not drawn.
constexpr std::size_t max_shorted_electrodes = 6;

class ShortFinder {
public:
    /// The electrodes come in banks of `bank`. Only those in the same bank cross the same electrodes of the other kind,
    /// and so can be compared.
    ShortFinder(const std::vector<const FrameMatch*>& frames, const std::vector<Indices>& electrodes, std::size_t bank,
                const std::vector<bool>& explained)
        : frames_(frames), electrodes_(electrodes), bank_(bank), explained_(explained), net_(electrodes.size()) {
        std::iota(net_.begin(), net_.end(), 0);
        for (std::size_t electrode = 0; electrode < electrodes.size(); ++electrode) {
            if (std::ranges::any_of(electrodes[electrode], [this](std::size_t element) { return deviates(element); })) {
                suspects_.push_back(electrode);
            }
        }
    }

    /// Returns the sets of electrodes that are shorted together. Many can look alike by chance, so the likeliest pairs
    /// are tried first: two wrong neighbours, then any two wrong ones, then a wrong one with one that looks right
    /// because its own drive always won.
    std::vector<Indices> nets(std::size_t reach_of_a_short) {
        for (const std::size_t electrode : suspects_) {
            if (suspect(electrode + 1) && look_alike(electrode, electrode + 1)) {
                join(electrode, electrode + 1);
            }
        }
        join_lone_suspects(true, electrodes_.size());
        join_lone_suspects(false, reach_of_a_short);

        std::vector<Indices> nets(electrodes_.size());
        for (std::size_t electrode = 0; electrode < electrodes_.size(); ++electrode) {
            nets[net_[electrode]].push_back(electrode);
        }
        std::erase_if(nets, [this](const Indices& net) {
            return net.size() < 2 || net.size() > max_shorted_electrodes || net.size() == electrodes_.size();
        });
        return nets;
    }

private:
    bool deviates(std::size_t element) const {
        return !explained_[element] &&
               std::ranges::any_of(frames_, [element](const FrameMatch* frame) { return frame->deviates(element); });
    }

    bool suspect(std::size_t electrode) const { return std::ranges::binary_search(suspects_, electrode); }

    bool look_alike(std::size_t a, std::size_t b) const {
        // Shorted elements get the same drive, so they differ by far less than the whole swing between on and off.
        constexpr float alike_within = 0.3F;
        // The correction for lag assumes the wanted state, so it moves two shorted elements apart.
        constexpr float alike_within_per_lag = 0.5F;
        // One mismatch is allowed for this many samples that were driven differently. That tolerates noise, but a lower
        // value would join electrodes that look alike by chance.
        constexpr int min_samples_per_mismatch = 6;
        if (a / bank_ != b / bank_) {
            return false;
        }
        int driven_apart = 0;
        int unlike = 0;
        for (const FrameMatch* frame : frames_) {
            for (std::size_t along = 0; along < std::min(electrodes_[a].size(), electrodes_[b].size()); ++along) {
                const std::size_t first = electrodes_[a][along];
                const std::size_t second = electrodes_[b][along];
                if (explained_[first] || explained_[second] || frame->wanted[first] == FrameMatch::unknown ||
                    frame->wanted[second] == FrameMatch::unknown) {
                    continue;
                }
                driven_apart += frame->wanted[first] != frame->wanted[second] ? 1 : 0;
                unlike += std::abs(frame->shown[first] - frame->shown[second]) >
                                  alike_within + alike_within_per_lag * frame->lag
                              ? 1
                              : 0;
            }
        }
        return driven_apart > 0 && min_samples_per_mismatch * unlike <= driven_apart;
    }

    void join_lone_suspects(bool to_suspects, std::size_t reach) {
        for (const std::size_t electrode : suspects_) {
            for (std::size_t step = 1; step <= reach && std::ranges::count(net_, net_[electrode]) == 1; ++step) {
                for (const std::size_t other : {electrode + step, electrode - step}) {
                    if (other < electrodes_.size() && suspect(other) == to_suspects && look_alike(electrode, other)) {
                        join(electrode, other);
                        break;
                    }
                }
            }
        }
    }

    void join(std::size_t a, std::size_t b) {
        const std::size_t kept = net_[a];
        const std::size_t merged = net_[b];
        std::ranges::replace(net_, merged, kept);
    }

    const std::vector<const FrameMatch*>& frames_;
    const std::vector<Indices>& electrodes_;
    std::size_t bank_;
    const std::vector<bool>& explained_;
    Indices net_;
    Indices suspects_;
};

}  // namespace

std::vector<Group> find_shorted_electrodes(const std::vector<const FrameMatch*>& frames,
                                           const modules::Geometry& geometry) {
    std::vector<Group> groups;
    std::vector<bool> explained(static_cast<std::size_t>(geometry.rows) * geometry.columns);
    const auto search = [&](const std::vector<Indices>& electrodes, int bank, Cause cause) {
        // The routing of segment glass is unknown, so any two lines may run side by side.
        const std::size_t reach = geometry.layout == modules::Layout::segment ? electrodes.size() : 1;
        for (const Indices& net : ShortFinder(frames, electrodes, bank, explained).nets(reach)) {
            Group& group = groups.emplace_back(Group{.cause = cause, .where = parts_named(cause, net)});
            for (const std::size_t electrode : net) {
                for (const std::size_t element : electrodes[electrode]) {
                    group.elements.push_back(element);
                    explained[element] = true;
                }
            }
        }
    };
    search(common_lines(geometry), geometry.commons, Cause::shorted_commons);
    search(segment_lines(geometry), geometry.columns, Cause::shorted_segment_lines);
    return groups;
}

}  // namespace lcdqa::inspection::elements
