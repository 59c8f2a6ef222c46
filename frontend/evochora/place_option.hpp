#pragma once

#include <string>

namespace minuend::evochora {

/// A parsed argument of `--place`.
struct PlaceOption {
    std::string path;
    std::string yaml; ///< its entry for `cpu.programs`
};

/// Reads FILE[@X,Y][:COPIES]. Throws Error if there is no such program.
PlaceOption parse_place(std::string argument);

} // namespace minuend::evochora
