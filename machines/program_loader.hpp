#pragma once

#include "core/registry.hpp"

#include <functional>
#include <string>

namespace minuend {

/// The largest image, after decompression.
inline constexpr std::uint64_t max_image_bytes = 512 << 20;

/// Told how far a long load has got, from 0 to 1.
using LoadProgress = std::function<void(double)>;

/// Assembles source, or reads an image: raw, compressed, `.dec` or `.hex`.
Program load_program(const Registry& registry, const Description& description, const std::string& path,
                     const LoadProgress& progress = {});

/// The extension that tells what a program is, in lower case: ".dec" for "Forth.DEC.xz".
std::string program_extension(std::string_view path);

} // namespace minuend
