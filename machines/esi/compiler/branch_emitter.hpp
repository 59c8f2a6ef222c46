#pragma once

#include "machines/esi/compiler/operation.hpp"
#include "machines/esi/compiler/sum_emitter.hpp"

namespace minuend::esi::compiler {

/// Emits conditional branches that are exact even where a subtraction overflows. Operands are sums of ESI
/// registers. The code clobbers Z and T0 to T3.
class BranchEmitter {
public:
    BranchEmitter(CodeBuffer& code, SumEmitter& sums) : code_(code), sums_(sums) {}

    /// Jumps to `target` if the condition holds, and otherwise falls through.
    void branch_if(Condition condition, const Sum& left, const Sum& right, Operand target);
    /// The same for the unsigned comparison `value < count`.
    void branch_if_below(const Sum& value, std::uint32_t count, Operand target);
    void branch_unless_below(const Sum& value, std::uint32_t count, Operand target);

private:
    void branch_if_not_positive(const Sum& value, Operand target);
    void branch_on_order(std::uint32_t top, const Sum& left, const Sum& right, Operand if_less,
                         Operand otherwise);

    CodeBuffer& code_;
    SumEmitter& sums_;
};

} // namespace minuend::esi::compiler
