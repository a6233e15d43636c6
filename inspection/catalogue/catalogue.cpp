#include "inspection/catalogue/catalogue.hpp"

#include <algorithm>
#include <deque>

#include "common/message/phrase.hpp"
#include "inspection/catalogue/measurements.hpp"
#include "inspection/catalogue/steps.hpp"

namespace lcdqa::inspection {
namespace {

using common::Named;

struct ListedMeasurement : MeasurementEntry {
    explicit ListedMeasurement(MeasurementEntry entry)
        : MeasurementEntry(std::move(entry)), spelt_out(with_spaces(id)), mention({spelt_out, title.chinese}, "") {
        mention.enlist();
    }

    static std::string with_spaces(std::string_view name) {
        std::string words(name);
        std::ranges::replace(words, '_', ' ');
        return words;
    }

    std::string spelt_out;
    common::Phrase mention;
};

template <typename Entry>
std::deque<Entry>& listed() {
    static std::deque<Entry> entries;
    return entries;
}

template <typename Entry>
const Entry* find_listed(std::string_view id) {
    const auto found = std::ranges::find(listed<Entry>(), id, &Entry::id);
    return found != listed<Entry>().end() ? &*found : nullptr;
}

template <typename Entry, typename Listed>
std::vector<const Entry*> all_listed() {
    std::vector<const Entry*> entries;
    for (const Entry& entry : listed<Listed>()) {
        entries.push_back(&entry);
    }
    return entries;
}

constexpr std::uint32_t hashed_numbers = 10'000'000;

std::uint32_t number_from_name(std::string_view name) {
    std::uint32_t hash = 2166136261U;  // FNV-1a
    for (const char letter : name) {
        hash = (hash ^ static_cast<unsigned char>(letter)) * 16777619U;
    }
    return hash % hashed_numbers;
}

}  // namespace

std::span<const Named<Heading>> names(Heading) {
    using enum Heading;
    static constexpr Named<Heading> table[] = {
        {function, "function", {"Function", "功能"}},
        {driver_condition, "driver-condition", {"Driver condition", "驱动条件"}},
        {display_mode, "display-mode", {"Display mode", "显示模式"}},
        {viewing_angle, "viewing-angle", {"Viewing angle", "视角"}},
        {backlight, "backlight", {"Backlight", "背光源"}},
        {displaying_pattern, "displaying-pattern", {"Displaying pattern", "显示效果"}},
    };
    return table;
}

const MeasurementEntry& add_to_catalogue(MeasurementEntry entry) {
    return listed<ListedMeasurement>().emplace_back(std::move(entry));
}

const StepEntry& add_to_catalogue(StepEntry entry) {
    return listed<StepEntry>().emplace_back(entry);
}

std::vector<const MeasurementEntry*> all_measurements() {
    return all_listed<MeasurementEntry, ListedMeasurement>();
}

std::vector<const StepEntry*> all_steps() {
    return all_listed<StepEntry, StepEntry>();
}

const MeasurementEntry* find_measurement(std::string_view id) {
    return find_listed<ListedMeasurement>(id);
}

const StepEntry* find_step(std::string_view id) {
    return find_listed<StepEntry>(id);
}

common::Words measurement_title(std::string_view id) {
    const MeasurementEntry* const entry = find_measurement(id);
    return entry != nullptr ? entry->title : common::Words{id, id};
}

common::Words step_title(std::string_view id) {
    const StepEntry* const entry = find_step(id);
    return entry != nullptr ? entry->title : common::Words{id, id};
}

common::Words defect_title(const Defect& defect) {
    return defect.unlisted_kind.empty() ? common::words_of(defect.kind)
                                        : common::Words{defect.unlisted_kind, defect.unlisted_kind};
}

common::Message mention_of(const Measurement& measurement) {
    const auto* const entry = find_listed<ListedMeasurement>(measurement.name);
    return entry != nullptr ? common::Message(entry->mention, {})
                            : common::Message(ListedMeasurement::with_spaces(measurement.name));
}

std::uint32_t stdf_number(const Measurement& measurement) {
    const MeasurementEntry* const entry = find_measurement(measurement.name);
    return entry != nullptr && entry->stdf_number != 0 ? entry->stdf_number
                                                       : hashed_numbers + number_from_name(measurement.name);
}

std::uint32_t stdf_number(const Step& step) {
    return 2 * hashed_numbers + number_from_name(step.name);
}

std::vector<std::string> unlisted_names(const UnitResult& result) {
    std::vector<std::string> unlisted;
    for (const Measurement& measurement : result.measurements) {
        if (find_measurement(measurement.name) == nullptr) {
            unlisted.push_back(measurement.name);
        }
    }
    for (const Step& step : result.steps) {
        if (find_step(step.name) == nullptr) {
            unlisted.push_back(step.name);
        }
    }
    for (const Defect& defect : result.defects) {
        if (defect.kind == DefectKind::unlisted) {
            unlisted.push_back(defect.kind_name());
        }
    }
    return unlisted;
}

}  // namespace lcdqa::inspection
