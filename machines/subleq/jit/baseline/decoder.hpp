#pragma once

#include "machines/subleq/jit/target/target_info.hpp"

#include <functional>

namespace minuend::subleq::jit::baseline {

inline constexpr Word32 word_bytes = 4;
inline constexpr Word32 instruction_bytes = 3 * word_bytes;

/// Whether the baseline tier can compile for this machine: 32-bit words at byte addresses, in a large RAM
/// that starts at 0.
bool supports(const TargetInfo& info);

/// A decoded guest instruction. Its operands are the words in memory; only an indirect one can fault or reach
/// a device.
struct Instruction {
    static constexpr std::uint16_t external = 0xFFFF;

    Word32 pc = 0;
    Word32 source = 0;
    Word32 target = 0;
    Word32 branch = 0;
    Word32 returns_to = 0;          ///< if it is a call
    std::uint16_t to = external;    ///< the index of its branch target, or of a call's return point
    std::uint16_t longest_path = 0; ///< instructions on the longest path from here to the next entry
    bool is_label = false;          ///< it is a branch target or an entry
    bool is_entry = false;          ///< the first, the head of a loop, or where a call returns

    Word32 next_pc() const { return pc + instruction_bytes; }
    bool branches() const { return branch != next_pc(); }
    bool is_conditional() const { return branches() && source != target; }
    bool falls_through() const { return !branches() || source != target; }
};

/// Decodes the instructions that can be reached by going forward from `pc`, in address order: about a
/// function. It stops where `has_code` holds, and flags their direct targets as variables. `instructions` is
/// left empty if the first needs the CPU. Returns true if it stopped only because of the function's length.
bool decode_function(const TargetInfo& info, Word32 pc, const std::function<bool(Word32)>& has_code,
                     std::vector<Instruction>& instructions);

} // namespace minuend::subleq::jit::baseline
