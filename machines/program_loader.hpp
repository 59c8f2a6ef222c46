#pragma once

#include "core/registry.hpp"

#include <functional>
#include <string>

namespace minuend {

/// Told how far a long load has got, from 0 to 1.
using LoadProgress = std::function<void(double)>;

/// Assembles source, or reads an image: raw, compressed, `.dec` or `.hex`.
Program load_program(const Registry& registry, const Description& description, const std::string& path,
                     const LoadProgress& progress = {});

} // namespace minuend
