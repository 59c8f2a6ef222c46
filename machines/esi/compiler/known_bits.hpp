#pragma once

#include "machines/esi/compiler/flow_graph.hpp"

#include <array>

namespace minuend::esi::compiler {

/// The bits of a value that are the same on every run.
struct KnownBits {
    std::uint32_t zeros = 0;
    std::uint32_t ones = 0;

    static KnownBits exactly(std::uint32_t value) { return {~value, value}; }
    std::uint32_t unknown() const { return ~(zeros | ones); }
    bool is_constant() const { return unknown() == 0; }
    /// The largest possible value, as an unsigned number.
    std::uint32_t highest() const { return ~zeros; }
    bool operator==(const KnownBits&) const = default;
};

KnownBits known_sum(KnownBits left, KnownBits right);

/// The known bits of every register at one point in the program.
class KnownRegisters {
public:
    /// The state on entry to any function.
    explicit KnownRegisters(const Executable& program);

    const KnownBits& operator[](Register number) const { return values_[number]; }
    /// The second operand of an arithmetic instruction.
    KnownBits right_operand(const Instruction& instruction) const;
    KnownBits result_of(const Instruction& instruction) const;
    /// Applies the effect of `instruction`; for a call, up to its return.
    void step(const Instruction& instruction);
    /// Intersects with `other`, and returns whether anything changed. With `widen`, a register that loses a
    /// bit also loses all higher ones, so that a loop counter does not need a pass for each bit.
    bool merge(const KnownRegisters& other, bool widen);

private:
    std::array<KnownBits, reg::count> values_{};
    bool is_aligned_;
};

/// The known bits at the start of each block.
std::vector<KnownRegisters> find_known_bits(const FlowGraph& graph);

} // namespace minuend::esi::compiler
