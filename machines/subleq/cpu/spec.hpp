#pragma once

#include "core/bus.hpp"
#include "core/settings.hpp"

#include <optional>
#include <vector>

namespace minuend::subleq {

/// What makes one SUBLEQ CPU differ from another. Every engine is driven by this alone.
struct Spec {
    static constexpr unsigned max_operands = 4;

    BusShape shape;
    unsigned operand_count = 3;
    // Positions within the instruction. With three operands, `result` equals `target`.
    unsigned source = 0;
    unsigned target = 1;
    unsigned result = 1;
    unsigned branch = 2;

    bool indirect = false;         ///< bit 0 of an operand asks for a pointer
    bool signed_addresses = false; ///< low bits are dropped toward zero, not downward
    bool unaligned_faults = true;
    bool relative = false;
    bool wrap = false;
    bool late_branch = false;
    bool branch_pointer = false;
    bool count_accesses = false;
    Address start = 0;
    std::optional<Address> interrupt_vector; ///< if unset, a timer's words serve

    /// The address that turns an instruction into input (as its source) or output (as its target).
    std::optional<Address> io_port;
    bool io_branches = false;
    bool io_exits = false;         ///< `port, x, port` halts with exit code x
    bool io_port_discards = false; ///< `port, port` drops a byte of input, and is otherwise a fault

    bool halts_on_zero_branch = false;
    std::optional<Address> halt_pc_from;
    bool halts_off_end = false;

    /// Addresses from one word to the next.
    Address stride() const { return Address{1} << shape.address_shift; }
    /// Addresses from one instruction to the next.
    Address length() const { return operand_count * stride(); }
    Word word_mask() const { return low_bits(shape.word_bits); }
    Address address_mask() const { return low_bits(shape.address_bits); }
    /// Three operands that are absolute addresses, with the branch last and fetched with the others.
    bool is_classic() const {
        return operand_count == 3 && branch == 2 && !relative && !wrap && !late_branch && !branch_pointer;
    }
    bool is_taken(Word difference) const { return sign_extend(difference, shape.word_bits) <= 0; }
    bool is_indirect(Word operand) const { return indirect && (operand & 1) != 0; }
    /// The address of the word that a possibly unaligned value names.
    Address round(Word value) const;
};

std::vector<Key> cpu_keys();
/// Throws SourceError for settings that contradict each other.
Spec read_spec(const Settings& settings);

} // namespace minuend::subleq
