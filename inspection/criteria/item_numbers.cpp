#include "inspection/criteria/item_numbers.hpp"

namespace lcdqa::inspection {

ItemNumbers read_item_numbers(const common::TomlTable& criteria) {
    constexpr int highest_item = 999;
    ItemNumbers items;
    const std::optional<common::TomlTable> table = criteria.optional_table("items");
    const auto read = [&table](std::string_view key, int& item) {
        item = table ? table->integer_or(key, 1, highest_item, item) : item;
    };
    read("electrical", items.electrical);
    read("display_spots", items.display_spots);
    read("crowding", items.crowding);
    read("spots", items.spots);
    read("lines", items.lines);
    read("mura", items.mura);
    read("backlight", items.backlight);
    return items;
}

}  // namespace lcdqa::inspection
