#pragma once

#include "machines/subleq/asm/target.hpp"

// What ESI adds to the SUBLEQ assembler.
namespace minuend::esi {

using subleq_asm::Module;
using subleq_asm::Target;

inline constexpr const char* runtime_path = "builtin:firmware/esi/lib/runtime.s";
inline constexpr const char* c_library_path = "builtin:firmware/esi/lib/libc.s";
/// The symbol through which a program calls ESI's Linux kernel.
inline constexpr const char* system_call_entry = "__subleq_syscall";

/// The target for a description. If its language is `esi`, that has ESI's boot area, registers and libraries.
Target make_target(const Description& description);

/// Adds an ESI executable or shared library to `module`, as one section with its symbols and relocations.
/// Throws an Error that names the file and the fault.
void add_elf(Module& module, const std::string& name, std::span<const std::uint8_t> file);

/// Assembles the built-in libraries to find out which symbols they define.
subleq_asm::LibraryHints library_hints(const Target& target);

} // namespace minuend::esi
