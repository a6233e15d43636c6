#pragma once

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "common/error.hpp"
#include "common/names.hpp"
#include "common/text/text.hpp"

namespace lcdqa::common {

/// One value of a JSON file, which knows its place for messages.
class JsonValue {
public:
    JsonValue(const nlohmann::json& value, const std::filesystem::path& file, std::string place)
        : value_(&value), file_(&file), place_(std::move(place)) {}

    [[noreturn]] void refuse(std::string_view cause) const {
        throw InputError(fmt::format("{}: {}{}{}", file_->string(), place_, place_.empty() ? "" : ": ", cause));
    }

    bool is_text() const { return value_->is_string(); }
    bool is_list() const { return value_->is_array(); }

    /// Other programs may add keys of their own, but one that is nearly ours would be a setting lost in silence.
    void refuse_slips(const std::vector<std::string>& keys) const {
        if (!value_->is_object()) {
            refuse("must be an object, in { }");
        }
        for (const auto& item : value_->items()) {
            const std::string key = lower_case(item.key());
            const std::optional<std::string> meant = closest(key, keys);
            if (meant && std::ranges::find(keys, key) == keys.end() && !find(*meant)) {
                refuse(fmt::format("unknown key \"{}\"; did you mean \"{}\"?", item.key(), *meant));
            }
        }
    }

    std::optional<JsonValue> find(std::string_view key) const {
        for (const auto& item : value_->items()) {
            if (equal_ignoring_case(item.key(), key) && !item.value().is_null()) {
                return JsonValue(item.value(), *file_, fmt::format("{}{}{}", place_, place_.empty() ? "" : ".", key));
            }
        }
        return std::nullopt;
    }

    JsonValue at(std::string_view key) const {
        std::optional<JsonValue> found = find(key);
        if (!found) {
            refuse(fmt::format("\"{}\" is missing", key));
        }
        return *found;
    }

    std::vector<JsonValue> items(int most) const {
        if (!is_list()) {
            refuse("must be a list, in [ ]");
        }
        if (value_->size() > static_cast<std::size_t>(most)) {
            refuse(fmt::format("has {} entries, and the limit is {}", value_->size(), most));
        }
        std::vector<JsonValue> entries;
        for (const nlohmann::json& entry : *value_) {
            entries.emplace_back(entry, *file_, fmt::format("{}[{}]", place_, entries.size()));
        }
        return entries;
    }

    std::string text() const {
        if (!is_text()) {
            refuse("must be text, in quotes");
        }
        return std::string(trimmed(value_->get_ref<const std::string&>()));
    }

    bool flag() const {
        if (!value_->is_boolean()) {
            refuse("must be true or false");
        }
        return value_->get<bool>();
    }

    double number(double low, double high) const {
        const std::optional<double> value = is_text()             ? parse_number(text())
                                            : value_->is_number() ? std::optional(value_->get<double>())
                                                                  : std::nullopt;
        if (!value) {
            refuse("must be a number, written with a decimal point");
        }
        if (!(*value >= low && *value <= high)) {
            refuse(fmt::format("{:g} is not between {:g} and {:g}", *value, low, high));
        }
        return *value;
    }

    int integer(int low, int high) const {
        const double value = number(low, high);
        if (value != std::floor(value)) {
            refuse("must be a whole number");
        }
        return static_cast<int>(value);
    }

    template <typename E>
    E choice() const {
        return parse_named<E>(text(), file_->string() + ": " + place_);
    }

    std::filesystem::path file_in_folder() const {
        std::string name = text();
        std::ranges::replace(name, '\\', '/');
        std::error_code failed;
        const auto folder = std::filesystem::weakly_canonical(std::filesystem::absolute(*file_).parent_path(), failed);
        const auto inside = std::filesystem::weakly_canonical(folder / name, failed).lexically_relative(folder);
        if (failed || name.find('\0') != std::string::npos || inside.empty() || inside == "." ||
            *inside.begin() == "..") {
            refuse(fmt::format("\"{}\" is not a file inside the capture folder", name));
        }
        return file_->parent_path() / inside;
    }

private:
    const nlohmann::json* value_;
    const std::filesystem::path* file_;
    std::string place_;
};

/// Throws InputError for what is not JSON, deep nesting, and a key given twice. The parser searches a list after each
/// object in it, so limit the number of objects first.
nlohmann::json json_document(const std::string& text, const std::filesystem::path& file);

}  // namespace lcdqa::common
