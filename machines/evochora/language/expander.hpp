#pragma once

#include "machines/evochora/language/definitions.hpp"

namespace minuend::evochora {

inline constexpr std::size_t max_expansion_depth = 100;
/// What all the macros and routines of a program may add up to.
inline constexpr std::size_t max_expanded_words = 2'000'000;
inline constexpr std::size_t max_expanded_bytes = 64 << 20;

/// Replaces each use of a macro, and each `.INCLUDE`, by the lines that it stands for.
std::vector<Line> expand(std::vector<Line> lines, const Definitions& definitions, Diagnostics& diagnostics);

} // namespace minuend::evochora
