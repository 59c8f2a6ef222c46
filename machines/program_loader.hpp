#pragma once

#include "core/registry.hpp"

#include <functional>
#include <string>

namespace minuend {

/// The largest image, after decompression.
inline constexpr std::uint64_t max_image_bytes = 512 << 20;

/// Receives a long load's progress, from 0 to 1.
using LoadProgress = std::function<void(double)>;

/// Assembles source, links an ESI executable with the built-in libraries, or reads an image: raw,
/// compressed, `.dec` or `.hex`.
Program load_program(const Registry& registry, const Description& description, const std::string& path,
                     const LoadProgress& progress = {});

/// The extension under any compression suffix, in lower case: ".dec" for "Forth.DEC.xz".
std::string program_extension(std::string_view path);
/// The registry's entry for that extension, or else its entry for unregistered ones, or else null.
/// An ESI executable with imports has an entry of its own, for `esi-napkin`.
const FileType* file_type_of(const Registry& registry, std::string_view path);

} // namespace minuend
