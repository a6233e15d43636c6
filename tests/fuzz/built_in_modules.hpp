#pragma once

#include <vector>

#include "modules/file/module_file.hpp"

namespace lcdqa::fuzz {

inline const std::vector<modules::Module>& built_in_modules() {
    static const std::vector<modules::Module> all = [] {
        std::vector<modules::Module> loaded;
        for (const std::string& name : modules::module_names()) {
            loaded.push_back(modules::load_module(name));
        }
        return loaded;
    }();
    return all;
}

/// Takes the first byte from `bytes`, as a place in built_in_modules().
inline const modules::Module& take_module(std::string_view& bytes) {
    const std::size_t index = bytes.empty() ? 0 : static_cast<unsigned char>(bytes.front());
    bytes.remove_prefix(bytes.empty() ? 0 : 1);
    return built_in_modules()[index % built_in_modules().size()];
}

}  // namespace lcdqa::fuzz
