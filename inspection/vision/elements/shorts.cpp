#include "inspection/vision/elements/shorts.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace lcdqa::inspection::elements {
namespace {

/// A short joins only a few electrodes. When more than this look alike, the picture was probably not drawn.
constexpr std::size_t most_bridged_lines = 6;

class BridgeFinder {
public:
    /// The electrodes come in banks of `bank`. Only those in the same bank cross the same electrodes of the other kind,
    /// and so can be compared.
    BridgeFinder(const std::vector<const FrameMatch*>& frames, const std::vector<Indices>& lines, std::size_t bank,
                 const std::vector<bool>& explained)
        : frames_(frames), lines_(lines), bank_(bank), explained_(explained), net_(lines.size()) {
        std::iota(net_.begin(), net_.end(), 0);
        for (std::size_t line = 0; line < lines.size(); ++line) {
            if (std::ranges::any_of(lines[line], [this](std::size_t element) { return strays(element); })) {
                suspects_.push_back(line);
            }
        }
    }

    /// Returns the sets of electrodes that are shorted together. Many can look alike by chance, so the likeliest pairs
    /// are tried first: two wrong neighbours, then any two wrong ones, then a wrong one with one that looks right
    /// because its own drive always won.
    std::vector<Indices> nets(std::size_t reach_of_a_bridge) {
        for (const std::size_t line : suspects_) {
            if (suspect(line + 1) && look_alike(line, line + 1)) {
                join(line, line + 1);
            }
        }
        join_lone_suspects(true, lines_.size());
        join_lone_suspects(false, reach_of_a_bridge);

        std::vector<Indices> nets(lines_.size());
        for (std::size_t line = 0; line < lines_.size(); ++line) {
            nets[net_[line]].push_back(line);
        }
        std::erase_if(nets, [this](const Indices& net) {
            return net.size() < 2 || net.size() > most_bridged_lines || net.size() == lines_.size();
        });
        return nets;
    }

private:
    bool strays(std::size_t element) const {
        return !explained_[element] &&
               std::ranges::any_of(frames_, [element](const FrameMatch* frame) { return frame->astray(element); });
    }

    bool suspect(std::size_t line) const { return std::ranges::binary_search(suspects_, line); }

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
            for (std::size_t along = 0; along < std::min(lines_[a].size(), lines_[b].size()); ++along) {
                const std::size_t first = lines_[a][along];
                const std::size_t second = lines_[b][along];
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
        for (const std::size_t line : suspects_) {
            for (std::size_t step = 1; step <= reach && std::ranges::count(net_, net_[line]) == 1; ++step) {
                for (const std::size_t other : {line + step, line - step}) {
                    if (other < lines_.size() && suspect(other) == to_suspects && look_alike(line, other)) {
                        join(line, other);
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
    const std::vector<Indices>& lines_;
    std::size_t bank_;
    const std::vector<bool>& explained_;
    Indices net_;
    Indices suspects_;
};

}  // namespace

std::vector<Group> find_shorted_lines(const std::vector<const FrameMatch*>& frames, const modules::Geometry& geometry) {
    std::vector<Group> groups;
    std::vector<bool> explained(static_cast<std::size_t>(geometry.rows) * geometry.columns);
    const auto search = [&](const std::vector<Indices>& lines, int bank, Cause cause, std::string_view noun) {
        // The routing of segment glass is unknown, so any two lines may run side by side.
        const std::size_t reach = geometry.layout == modules::Layout::segment ? lines.size() : 1;
        for (const Indices& net : BridgeFinder(frames, lines, bank, explained).nets(reach)) {
            Group& group = groups.emplace_back(Group{.cause = cause, .where = lines_named(noun, net)});
            for (const std::size_t line : net) {
                for (const std::size_t element : lines[line]) {
                    group.elements.push_back(element);
                    explained[element] = true;
                }
            }
        }
    };
    search(common_lines(geometry), geometry.commons, Cause::shorted_commons, "common");
    search(segment_lines(geometry), geometry.columns, Cause::shorted_segment_lines, "segment line");
    return groups;
}

}  // namespace lcdqa::inspection::elements
