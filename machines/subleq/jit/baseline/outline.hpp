#pragma once

#include "machines/subleq/jit/guest.hpp"

#include <functional>

namespace minuend::subleq::jit::draft {

inline constexpr Cell word_bytes = 4;
inline constexpr Cell instruction_bytes = 3 * word_bytes;

/// Whether the machine has the usual shape of a large one: 32-bit words at byte addresses, in RAM that
/// starts at 0 with its registers.
bool suits(const Guest& guest);

/// An instruction of an outline. Its operands are as memory has them, and none can fault or use a device
/// unless a pointer leads there.
struct Step {
    static constexpr std::uint16_t elsewhere = 0xFFFF;

    Cell pc = 0;
    Cell source = 0;
    Cell target = 0;
    Cell branch = 0;
    Cell returns_to = 0;          ///< if it is a call
    std::uint16_t to = elsewhere; ///< the step that it branches to
    std::uint16_t longest = 0;    ///< instructions on the longest path from here to the next entry
    bool is_label = false;        ///< another step branches here, or it is an entry
    bool is_entry = false;        ///< the first, the head of a loop, or where a call returns

    Cell next_pc() const { return pc + instruction_bytes; }
    bool branches() const { return branch != next_pc(); }
    bool falls_through() const { return !branches() || source != target; }
};

/// Reads the instructions that can be reached by going forward from `pc`, in address order: about a
/// function. It stops where `has_code` holds. The words that they name as targets become
/// variables. `steps` is left empty if the first instruction needs the whole CPU. Returns
/// whether it stopped only because the code goes on for so long.
bool read_outline(const Guest& guest, Cell pc, const std::function<bool(Cell)>& has_code,
                  std::vector<Step>& steps);

} // namespace minuend::subleq::jit::draft
