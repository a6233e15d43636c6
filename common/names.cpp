#include "common/names.hpp"

#include "common/message/say.hpp"

namespace lcdqa::common {

void refuse_name(std::string_view name, const Message& place, const std::string& choices) {
    throw InputError(with_colon(place, say<"\"{}\" is not one of {}", "“{}”不是以下之一：{}">(name, choices)));
}

}  // namespace lcdqa::common
