#pragma once

#include <string>

namespace minuend::evochora {

/// The argument of `--place`: FILE[@X,Y][:COPIES].
struct PlaceOption {
    /// Throws Error if there is no such program.
    explicit PlaceOption(std::string argument);
    /// The override that adds it to `cpu.programs`.
    std::string as_override(std::size_t number) const;

    std::string path;
    std::string at;
    std::string copies;
};

} // namespace minuend::evochora
