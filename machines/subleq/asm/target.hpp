#pragma once

#include "core/description.hpp"
#include "core/symbols.hpp"
#include "machines/subleq/cpu/spec.hpp"

#include <map>
#include <optional>
#include <span>

namespace minuend::subleq_asm {

class Module;
struct Target;

/// For each symbol that a library defines, the text to append to an "undefined symbol" error.
using LibraryHints = std::map<std::string, std::string>;

/// What a platform such as ESI adds to a bare SUBLEQ machine. The defaults add nothing.
struct Platform {
    Address boot_area_size = 0; ///< reserved at address 0, unless a source says `.noboot`
    Address boot_jump = 0;      ///< the boot area's jump to the entry point
    std::vector<Symbol> registers;
    std::string include_folder; ///< searched last
    void (*write_boot_area)(Module& linked, Bytes& image) = nullptr;
    void (*add_elf)(Module& module, const std::string& name, std::span<const std::uint8_t> file) = nullptr;
    LibraryHints (*library_hints)(const Target& target) = nullptr;
};

/// What the assembler, the linker and the disassembler need to know of a SUBLEQ machine.
struct Target {
    Target(const Description& description, Platform additions);

    subleq::Spec cpu;
    Platform platform;
    unsigned word_bytes = 0;
    unsigned unit_bytes = 0; ///< bytes from one address to the next
    Address memory_end = 0;  ///< just past the highest address that a program may occupy
    std::optional<Address> framebuffer;
    /// Symbols that a program may use without defining them.
    std::map<std::string, std::int64_t, std::less<>> predefined;
};

} // namespace minuend::subleq_asm
