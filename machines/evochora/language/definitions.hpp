#pragma once

#include "machines/evochora/language/line.hpp"

#include <map>

namespace minuend::evochora {

/// A macro or a routine.
struct Template {
    std::string what; ///< "macro $STEP"
    Location location;
    std::vector<std::string> parameters;
    std::vector<Line> body;
};

/// What holds for the whole source, wherever it is written. Names are in upper case.
struct Definitions {
    std::map<std::string, Template> macros;
    std::map<std::string, Template> routines;
    std::map<std::string, std::string> constants;

    /// The token with constants replaced: as a whole, after `TYPE:`, or as components of a vector.
    Token resolved(const Token& token) const;
};

/// Takes the `.MACRO` and `.ROUTINE` blocks and the `.DEFINE` lines out of `lines`.
Definitions collect_definitions(std::vector<Line>& lines, Diagnostics& diagnostics);

/// "; did you mean ...?" from the keys of a map.
template <typename Map>
std::string suggest_key(std::string_view name, const Map& map) {
    std::vector<std::string> names;
    names.reserve(map.size());
    for (const auto& entry : map) {
        names.push_back(entry.first);
    }
    return suggestion(name, names);
}

} // namespace minuend::evochora
