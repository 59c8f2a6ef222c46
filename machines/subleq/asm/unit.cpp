#include "machines/subleq/asm/unit.hpp"

#include "core/files.hpp"
#include "machines/subleq/asm/cursor.hpp"

#include <fmt/core.h>

namespace minuend::esi {

std::string Unit::find_file(const std::string& name, const char* place) const {
    // Looking for a file costs as much as many statements do.
    module.count_expansion(100, 0);
    const std::string& from = module.inputs[input].name;
    std::vector<std::string> candidates{path_beside(from, name)};
    for (const std::string& folder : include_folders) {
        candidates.push_back(path_beside(folder + "/", name));
    }
    candidates.push_back(name);
    if (module.target.conventions == Conventions::esi) {
        candidates.push_back("builtin:firmware/esi/" + name);
    }
    for (const std::string& candidate : candidates) {
        if (file_exists(candidate)) {
            return candidate;
        }
    }
    throw Mistake(fmt::format("cannot find '{}' beside {} or in an include folder", name, from), place);
}

} // namespace minuend::esi
