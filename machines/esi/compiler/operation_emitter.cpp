#include "machines/esi/compiler/operation_emitter.hpp"

#include <fmt/core.h>

namespace minuend::esi::compiler {

namespace {

const char* routine_for(Opcode opcode) {
    switch (opcode) {
    case Opcode::sll: return "shl";
    case Opcode::srl: return "srl";
    case Opcode::sra: return "sra";
    case Opcode::bit_and: return "and";
    case Opcode::bit_or: return "or";
    case Opcode::bit_xor: return "xor";
    case Opcode::mul: return "mul";
    case Opcode::mulh: return "mulh";
    case Opcode::div:
    case Opcode::rem: return "sdivrem";
    case Opcode::divu:
    case Opcode::remu: return "udivrem";
    default: return "mulhu";
    }
}

} // namespace

void OperationEmitter::emit(Operation operation, Operand target) {
    for (Sum* operand : {&operation.left, &operation.right, &operation.addend}) {
        *operand = registers_.map(*operand);
    }
    if (operation.kind == Operation::Kind::branch) {
        branches_.branch_if(operation.condition, operation.left, operation.right, target);
        return;
    }
    if (operation.kind == Operation::Kind::store) {
        store(operation);
        return;
    }
    const Sum result = compute(operation) + operation.addend;
    if (operation.dest == reg::sp) {
        set_stack_pointer(result);
    } else if (operation.dest != reg::zero) {
        sums_.assign(registers_[operation.dest], result);
    }
}

/// SP changes in one subtraction, so that it is valid at any interrupt.
void OperationEmitter::set_stack_pointer(const Sum& value) {
    const Sum stack_pointer = Sum::of(esi_reg::sp);
    if (value.is_offset() && value.factor_of(esi_reg::sp) == 1) {
        sums_.assign(esi_reg::sp, value);
    } else {
        sums_.assign(esi_reg::t2, -value);
        sums_.assign(esi_reg::t2, Sum::of(esi_reg::t2) + stack_pointer);
        sums_.assign(esi_reg::sp, stack_pointer - Sum::of(esi_reg::t2));
    }
    stack_offset_.reset();
}

Sum OperationEmitter::compute(const Operation& operation) {
    switch (operation.kind) {
    case Operation::Kind::test:
        return test(operation.condition, operation.left, operation.right, operation.scale);
    case Operation::Kind::shift_right: return shift_right(operation);
    case Operation::Kind::arithmetic: return arithmetic(operation) * operation.scale;
    case Operation::Kind::load: return load(operation) * operation.scale;
    default: return {};
    }
}

Sum OperationEmitter::test(Condition condition, const Sum& left, const Sum& right, std::uint32_t value) {
    const Operand next = code_.new_label();
    sums_.assign(esi_reg::t4, 0);
    branches_.branch_if({condition.relation, !condition.is_negated}, left, right, next);
    sums_.assign(esi_reg::t4, Sum::of(esi_reg::t4) - value);
    code_.bind(next);
    return -Sum::of(esi_reg::t4);
}

Sum OperationEmitter::shift_right(const Operation& operation) {
    if (operation.right.constant == 31) {
        return test({Condition::Relation::below, true}, operation.left, sign_bit,
                    operation.opcode == Opcode::sra ? -operation.scale : operation.scale);
    }
    sums_.assign(esi_reg::r21, operation.left);
    call(fmt::format("{}_{}", routine_for(operation.opcode), operation.right.constant));
    return Sum::of(esi_reg::r20) * operation.scale;
}

Sum OperationEmitter::arithmetic(const Operation& operation) {
    const Opcode opcode = operation.opcode;
    if (opcode >= Opcode::div && opcode <= Opcode::remu) {
        return divide(operation);
    }
    if (opcode == Opcode::sll || opcode == Opcode::srl || opcode == Opcode::sra) {
        pass_shift_count(operation);
    } else {
        sums_.assign(esi_reg::r22, operation.right);
    }
    sums_.assign(esi_reg::r21, operation.left);
    call(routine_for(opcode));
    if (opcode == Opcode::mulhsu) { // a negative factor is 2^32 less than its unsigned reading
        const Operand next = code_.new_label();
        branches_.branch_if_below(operation.left, sign_bit, next);
        sums_.assign(esi_reg::r20, Sum::of(esi_reg::r20) - operation.right);
        code_.bind(next);
    }
    return Sum::of(esi_reg::r20);
}

/// RISC-V uses a shift count's low five bits, but the runtime uses the whole count.
void OperationEmitter::pass_shift_count(const Operation& operation) {
    const Operand next = code_.new_label();
    sums_.assign(esi_reg::r22, operation.right);
    if (!operation.is_right_valid) {
        branches_.branch_if_below(Sum::of(esi_reg::r22), 32, next);
        sums_.assign(esi_reg::r21, 31);
        call("and");
        sums_.assign(esi_reg::r22, Sum::of(esi_reg::r20));
    }
    code_.bind(next);
}

/// A division by zero gives all ones on RISC-V, and leaves the dividend as the remainder.
Sum OperationEmitter::divide(const Operation& operation) {
    const bool wants_quotient = operation.opcode == Opcode::div || operation.opcode == Opcode::divu;
    const std::uint8_t result = wants_quotient ? esi_reg::r21 : esi_reg::r22;
    const Operand not_zero = code_.new_label();
    const Operand next = code_.new_label();
    sums_.assign(esi_reg::r21, operation.left);
    sums_.assign(esi_reg::r22, operation.right);
    if (!operation.is_right_valid) {
        branches_.branch_unless_below(Sum::of(esi_reg::r22), 1, not_zero);
        sums_.assign(result, wants_quotient ? Sum(~0U) : Sum::of(esi_reg::r21));
        code_.jump(next);
    }
    code_.bind(not_zero);
    call(routine_for(operation.opcode));
    code_.bind(next);
    return Sum::of(result);
}

/// The offset is added to the base register, and subtracted again afterwards. SP is copied to T5 instead,
/// because an interrupt handler may push below it.
template <typename Access>
void OperationEmitter::access_word(const Sum& address, const Access& access) {
    // An odd number would make the operand indirect.
    if (address.is_constant() && address.constant % 4 == 0) {
        access(Operand::absolute(address.constant));
        return;
    }
    if (!address.is_offset()) {
        sums_.assign(esi_reg::t2, address);
        access(Operand::of_register(esi_reg::t2).indirect());
        return;
    }
    const std::uint8_t base = address.terms()[0].source;
    if (base == esi_reg::sp && address.constant != 0) {
        sums_.assign(esi_reg::t5,
                     stack_offset_ ? Sum::of(esi_reg::t5) + (address.constant - *stack_offset_) : address);
        stack_offset_ = address.constant;
        access(Operand::of_register(esi_reg::t5).indirect());
        return;
    }
    sums_.assign(base, address);
    access(Operand::of_register(base).indirect());
    sums_.assign(base, Sum::of(base) - address.constant);
}

Sum OperationEmitter::load(const Operation& operation) {
    if (operation.opcode == Opcode::lw && !operation.may_be_misaligned) {
        sums_.assign(esi_reg::t3, 0);
        access_word(operation.left,
                    [&](Operand word) { code_.subtract(word, Operand::of_register(esi_reg::t3)); });
        return -Sum::of(esi_reg::t3);
    }
    const bool is_byte = operation.opcode == Opcode::lb || operation.opcode == Opcode::lbu;
    access_by_routine(operation, is_byte ? "lb" : operation.opcode == Opcode::lw ? "lw" : "lh");
    if (operation.opcode != Opcode::lb && operation.opcode != Opcode::lh) {
        return Sum::of(esi_reg::r20);
    }
    const std::uint32_t highest = is_byte ? 0x7F : 0x7FFF;
    const Operand next = code_.new_label();
    sums_.assign(esi_reg::r20, Sum::of(esi_reg::r20) - highest, next);
    sums_.assign(esi_reg::r20, Sum::of(esi_reg::r20) - 2 * (highest + 1));
    code_.bind(next);
    return Sum::of(esi_reg::r20) + highest;
}

void OperationEmitter::store(const Operation& operation) {
    if (operation.opcode != Opcode::sw || operation.may_be_misaligned) {
        sums_.assign(esi_reg::r22, operation.right);
        access_by_routine(operation, operation.opcode == Opcode::sb   ? "sb"
                                     : operation.opcode == Opcode::sw ? "sw"
                                                                      : "sh");
        return;
    }
    const Sum& value = operation.right;
    if (!value.is_constant()) {
        sums_.assign(esi_reg::t3, -value);
    }
    // The platform's interrupt handler relies on the clear being followed at once by the subtraction.
    access_word(operation.left, [&](Operand word) {
        code_.clear(word);
        if (!value.is_constant()) {
            code_.subtract(Operand::of_register(esi_reg::t3), word);
        } else if (value.constant != 0) {
            code_.subtract(code_.constant(-value.constant), word);
        }
    });
}

void OperationEmitter::access_by_routine(const Operation& operation, const std::string& routine) {
    const std::uint32_t offset = operation.may_be_misaligned ? 0 : operation.byte_in_word.value_or(0);
    sums_.assign(esi_reg::r21, operation.left - offset);
    if (operation.may_be_misaligned) {
        call(imports_.require("__c_unaligned_" + routine));
    } else if (!operation.byte_in_word) {
        call(routine);
    } else {
        call(fmt::format("{}_{}{}", routine, routine.back(), routine.back() == 'b' ? offset : offset / 2));
    }
}

void OperationEmitter::call(const std::string& routine) {
    call(imports_.require("__subleq_" + routine));
}

void OperationEmitter::call(std::uint32_t address) {
    const Operand next = code_.new_label();
    code_.load_address(Operand::of_register(esi_reg::ra), next);
    code_.jump(Operand::absolute(address)); // which clears Z, as some runtimes need
    code_.bind(next);
    stack_offset_.reset();
}

} // namespace minuend::esi::compiler
