#include "machines/esi/compiler/branch_emitter.hpp"

namespace minuend::esi::compiler {

namespace {

constexpr std::uint32_t most_positive = sign_bit - 1;

bool is_plain_word(const Sum& sum) {
    return sum.is_offset() && sum.constant == 0;
}

} // namespace

void BranchEmitter::branch_if(Condition condition, const Sum& left, const Sum& right, Operand target) {
    using enum Condition::Relation;
    if (condition.relation == less_small) {
        branch_if_not_positive(condition.is_negated ? right - left : left - right + 1, target);
    } else if (condition.relation == below && condition.is_negated) {
        branch_unless_below(left, right.constant, target);
    } else if (condition.relation == below) {
        branch_if_below(left, right.constant, target);
    } else {
        const Operand next = code_.new_label();
        branch_on_order(condition.relation == less_signed ? ~0U : most_positive, left, right,
                        condition.is_negated ? next : target, condition.is_negated ? target : next);
        code_.bind(next);
    }
}

void BranchEmitter::branch_if_not_positive(const Sum& value, Operand target) {
    sums_.assign(is_plain_word(value) ? value.terms()[0].source : esi_reg::t2, value, target);
}

/// One subtraction tests for a range of 2^31 + 1 values. Any other range takes two.
void BranchEmitter::branch_if_below(const Sum& value, std::uint32_t count, Operand target) {
    const Operand scratch = Operand::of_register(esi_reg::t2);
    const Operand next = code_.new_label();
    if (count == sign_bit + 1) {
        branch_if_not_positive(is_plain_word(value + sign_bit) ? value + sign_bit : -value, target);
    } else if (count == most_positive && is_plain_word(value + 1)) {
        branch_if_not_positive(value + 1, next);
        code_.jump(target);
    } else if (count < sign_bit) { // count - value lies from 1 to count
        sums_.assign(esi_reg::t2, count - value, next);
        code_.subtract(code_.constant(count), scratch, target);
    } else if (count == sign_bit) { // -value is not positive, and stays so when 1 is taken away
        const Operand not_positive = code_.new_label();
        sums_.assign(esi_reg::t2, -value, not_positive);
        code_.jump(next);
        code_.bind(not_positive);
        code_.subtract(code_.constant(1), scratch, target);
    } else { // -value does not lie from 1 to -count; above that, the addition overflows
        sums_.assign(esi_reg::t2, -value, target);
        code_.subtract(code_.constant(-count - most_positive), scratch, target);
    }
    code_.bind(next);
}

void BranchEmitter::branch_unless_below(const Sum& value, std::uint32_t count, Operand target) {
    branch_if_below(value - count, -count, target);
}

/// `top - x` maps the order of x, reversed, onto signed order. If the two mapped values differ in sign, that
/// decides. Otherwise their difference does, which overflows only for 0 and the most negative number.
void BranchEmitter::branch_on_order(std::uint32_t top, const Sum& left, const Sum& right, Operand if_less,
                                    Operand otherwise) {
    const Operand p = Operand::of_register(esi_reg::t2);
    const Operand q = Operand::of_register(esi_reg::t3);
    const Operand zero = code_.constant(0);
    const Operand p_not_positive = code_.new_label();
    const Operand neither_positive = code_.new_label();
    const Operand difference_not_positive = code_.new_label();

    sums_.assign(esi_reg::t3, top - right);
    sums_.assign(esi_reg::t2, top - left, p_not_positive);
    code_.subtract(zero, q, if_less);
    code_.subtract(q, p, otherwise);
    code_.jump(if_less);

    code_.bind(p_not_positive);
    code_.subtract(zero, q, neither_positive);
    code_.jump(otherwise);

    code_.bind(neither_positive);
    code_.subtract(q, p, difference_not_positive);
    code_.jump(if_less);

    code_.bind(difference_not_positive);
    code_.subtract(code_.constant(1), p, otherwise);
    code_.subtract(code_.constant(~0U), q, if_less);
    code_.jump(otherwise);
}

} // namespace minuend::esi::compiler
