#pragma once

#include "core/types.hpp"

#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

namespace minuend::esi::compiler {

struct ElfSymbol {
    std::string name;
    std::uint32_t address = 0;
    std::uint32_t size = 0;
    bool is_global = false;
    bool is_function = false;
    bool is_absolute = false;
};

/// A statically linked RV32IM program: code, then data, then zeros somewhere above.
struct Executable {
    std::uint32_t start = 0;
    std::uint32_t text_end = 0;
    Bytes memory; ///< code and data, from `start`
    std::uint64_t zeros_end = 0;
    std::uint32_t thread_pointer = 0;
    /// Whether every load and store may be assumed to be aligned, as C requires.
    bool is_aligned = true;
    std::vector<ElfSymbol> symbols;
    /// The code addresses that the program takes, and so may jump to indirectly.
    std::set<std::uint32_t> address_taken;
    /// For each word of code, whether a data directive made it. Those are inline ESI instructions.
    std::vector<bool> is_inline;
    /// The inline words that hold an address, as opposed to a number.
    std::set<std::uint32_t> inline_addresses;

    bool is_code(std::uint32_t address) const { return address >= start && address < text_end; }
    std::size_t index_of(std::uint32_t address) const { return (address - start) / 4; }
    std::uint32_t word_at(std::uint32_t address) const;
    const ElfSymbol* find_global(std::string_view name) const;
};

/// Reads what `ld --emit-relocs` wrote. Throws an Error that names the fault.
Executable read_executable(std::span<const std::uint8_t> file);

/// A symbol's name as its source spells it, for messages.
std::string source_name(const std::string& symbol);

} // namespace minuend::esi::compiler
