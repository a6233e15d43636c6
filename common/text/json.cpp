#include "common/text/json.hpp"

namespace lcdqa::common {

nlohmann::json json_document(const std::string& text, const std::filesystem::path& file) {
    constexpr int deepest = 16;
    std::vector<std::vector<std::string>> open_objects;
    const auto watch = [&](int depth, nlohmann::json::parse_event_t event, const nlohmann::json& value) {
        using Event = nlohmann::json::parse_event_t;
        constexpr std::size_t most_keys = 256;
        if (depth > deepest) {
            throw InputError(fmt::format("{}: nested more than {} deep", file.string(), deepest));
        }
        if (event == Event::object_start) {
            open_objects.emplace_back();
        } else if (event == Event::object_end) {
            open_objects.pop_back();
        } else if (event == Event::key) {
            std::vector<std::string>& keys = open_objects.back();
            const std::string key = lower_case(value.get_ref<const std::string&>());
            if (keys.size() == most_keys) {
                throw InputError(fmt::format("{}: an object has over {} keys", file.string(), most_keys));
            }
            if (std::ranges::find(keys, key) != keys.end()) {
                throw InputError(fmt::format("{}: \"{}\" is given twice in one object", file.string(), key));
            }
            keys.push_back(key);
        }
        return true;
    };
    try {
        return nlohmann::json::parse(text, watch, true, true);
    } catch (const nlohmann::json::exception& error) {
        const std::string_view what = error.what();
        throw InputError(fmt::format("{}: not JSON: {:.200}", file.string(), what.substr(what.find("] ") + 2)));
    }
}

}  // namespace lcdqa::common
