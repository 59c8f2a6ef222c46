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

/// The macros, routines and constants, which are visible in the whole source. Names are in upper case.
struct Definitions {
    std::map<std::string, Template> macros;
    std::map<std::string, Template> routines;
    std::map<std::string, std::string> constants;

    /// The token with constants replaced: as a whole, after `TYPE:`, or as components of a vector.
    Token resolved(const Token& token) const;
};

/// Takes the `.MACRO` and `.ROUTINE` blocks and the `.DEFINE` lines out of `lines`.
Definitions collect_definitions(std::vector<Line>& lines, Diagnostics& diagnostics);

} // namespace minuend::evochora
