#pragma once

#include "machines/subleq/asm/module.hpp"

namespace minuend::esi {

bool is_elf(std::span<const std::uint8_t> file);

/// Adds an ESI executable or shared library to `module`, as one section with its symbols and relocations.
/// Throws an Error that names the file and the fault.
void add_elf(Module& module, const std::string& name, std::span<const std::uint8_t> file);

} // namespace minuend::esi
