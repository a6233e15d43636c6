#include "common/plugin.hpp"

#include <dlfcn.h>

#include <fmt/core.h>

#include "common/error.hpp"
#include "common/message/say.hpp"
#include "common/paths.hpp"

namespace lcdqa::common {

void* plugin_symbol(std::string_view plugin, const char* symbol) {
    const std::filesystem::path file = program_prefix() / "lib" / "lcdqa" / fmt::format("{}.so", plugin);
    // Never closed: objects that the plug-in made may outlive any owner of the handle.
    void* library = dlopen(file.c_str(), RTLD_LAZY | RTLD_LOCAL);
    void* address = library != nullptr ? dlsym(library, symbol) : nullptr;
    if (address == nullptr) {
        const char* cause = dlerror();
        throw StationFault(
            FaultKind::internal,
            say<"cannot load a part of lcdqa ({})", "无法加载 lcdqa 的组件（{}）">(cause != nullptr ? cause : symbol),
            say<"build or install it again", "请重新编译或安装">());
    }
    return address;
}

}  // namespace lcdqa::common
