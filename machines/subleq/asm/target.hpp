#pragma once

#include "core/description.hpp"
#include "core/symbols.hpp"
#include "machines/subleq/cpu/spec.hpp"

#include <map>
#include <optional>
#include <string>

namespace minuend::esi {

/// Whether programs follow ESI's conventions: a boot area, and registers in low memory.
enum class Conventions : std::uint8_t { none, esi };

/// What the assembler, the linker and the disassembler need to know of a SUBLEQ machine.
struct Target {
    Target(const Description& description, Conventions wanted);

    subleq::Spec cpu;
    Conventions conventions;
    unsigned word_bytes = 0;
    unsigned unit_bytes = 0; ///< bytes from one address to the next
    Address memory_end = 0;  ///< just past the highest address that a program may occupy
    std::optional<Address> framebuffer;
    std::vector<Symbol> registers;
    /// Names that a program may use without defining them.
    std::map<std::string, std::int64_t, std::less<>> predefined;
};

} // namespace minuend::esi
