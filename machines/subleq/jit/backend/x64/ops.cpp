#include "machines/subleq/jit/backend/x64/ops.hpp"

#include <bit>

namespace minuend::subleq::jit::x64 {

void OpEmitter::start_block(const LoweredBlock& block, const asmjit::Label& failed) {
    block_ = &block;
    failed_ = failed;
    in_flags_ = no_temp;
}

void OpEmitter::store(const x86::Mem& to, Temp value, Word32 number) {
    if (value != no_temp) {
        assembler_.mov(to, env_.narrow(registers_.use(value)));
    } else if (info_.spec.shape.word_bits == 16 &&
               to.baseId() != x86::Gp::kIdAx) { // A 16-bit immediate stalls some decoders.
        assembler_.mov(x86::eax, number);
        assembler_.mov(to, x86::ax);
    } else {
        assembler_.mov(to, word_immediate(number));
    }
}

void OpEmitter::test_word(Temp temp) {
    if (in_flags_ != temp) {
        const x86::Gpd reg = registers_.use(temp);
        assembler_.test(env_.narrow(reg), env_.narrow(reg));
        registers_.release(reg);
        in_flags_ = temp;
    }
}

x86::Gpd OpEmitter::in_place(const Op& op) {
    const x86::Gpd operand = registers_.use(op.a);
    const x86::Gpd result = registers_.define(op.result, op.a);
    if (result != operand) {
        assembler_.mov(result, operand);
    }
    return result;
}

void OpEmitter::emit(const Op& op) {
    using Code = Op::Code;
    const bool selects_bank = (op.code == Code::load || op.code == Code::store) && !env_.is_data_near();
    in_flags_ = selects_bank ? no_temp : in_flags_;
    // These leave the flags alone, so one test serves several selects.
    switch (op.code) {
    case Code::constant: assembler_.mov(registers_.define(op.result), op.number); return;
    case Code::read_word:
        if (!registers_.is_bound(op.result)) {
            env_.load(registers_.define(op.result), env_.word_at(op.number));
        }
        return;
    case Code::add: return emit_lea(op);
    case Code::multiply:
        if (std::has_single_bit(op.number - 1) && op.number - 1 <= max_lea_scale) {
            return emit_lea({Code::add, op.a, op.a, no_temp, 0, op.number - 1, op.result});
        }
        if (std::has_single_bit(op.number) && op.number <= max_lea_scale) {
            return emit_lea({Code::add, no_temp, op.a, no_temp, 0, op.number, op.result});
        }
        break;
    case Code::select: return emit_select(op);
    case Code::load: {
        const x86::Mem word = env_.data_word(registers_.use(op.a));
        return env_.load(registers_.define(op.result, op.a), word);
    }
    case Code::table_load: {
        const x86::Mem entry =
            env_.element(env_.context.tables + op.number, registers_.use(op.a), 4, x86::rax);
        assembler_.mov(registers_.define(op.result, op.a), entry);
        return;
    }
    case Code::commit: return registers_.commit();
    case Code::write_word: return store(env_.word_at(op.number), op.a, op.extra);
    case Code::store: return store(env_.data_word(registers_.use(op.a)), op.b, op.number);
    default: break;
    }
    if (op.result != no_temp) {
        emit_arithmetic(op);
    } else if (op.code < Code::commit) {
        emit_check(op);
    } else {
        emit_effect(op);
    }
    in_flags_ = no_temp;
}

void OpEmitter::emit_lea(const Op& op) {
    x86::Mem address = x86::ptr(x86::rax, static_cast<std::int32_t>(op.number));
    if (op.a != no_temp) {
        address.setBase(registers_.use(op.a).r64());
    } else {
        address = x86::ptr(op.number);
    }
    if (op.b != no_temp) {
        address.setIndex(registers_.use(op.b).r64(), std::countr_zero(op.extra));
    }
    assembler_.lea(registers_.define(op.result, op.a, op.b), address);
}

void OpEmitter::emit_select(const Op& op) {
    test_word(op.a);
    const x86::Gpd taken = registers_.use(op.b);
    const x86::Gpd untaken = registers_.use(op.c);
    const x86::Gpd result = registers_.define(op.result, op.c, op.b);
    if (result == taken) {
        assembler_.cmovg(result, untaken);
        return;
    }
    if (result != untaken) {
        assembler_.mov(result, untaken);
    }
    assembler_.cmovle(result, taken);
}

void OpEmitter::emit_arithmetic(const Op& op) {
    using Code = Op::Code;
    const BusShape& shape = info_.spec.shape;
    switch (op.code) {
    case Code::subtract: {
        const x86::Gpd other = registers_.use(op.b);
        assembler_.sub(in_place(op), other);
        return;
    }
    case Code::product: {
        const x86::Gpd other = registers_.use(op.b);
        assembler_.imul(in_place(op), other);
        return;
    }
    case Code::bitwise_and: {
        const x86::Gpd other = registers_.use(op.b);
        assembler_.and_(in_place(op), other);
        return;
    }
    case Code::popcount: {
        const x86::Gpd operand = registers_.use(op.a);
        assembler_.popcnt(registers_.define(op.result, op.a), operand);
        return;
    }
    case Code::negate: assembler_.neg(in_place(op)); return;
    case Code::multiply:
        if (std::has_single_bit(op.number)) {
            assembler_.shl(in_place(op), std::countr_zero(op.number));
        } else {
            const x86::Gpd operand = registers_.use(op.a);
            assembler_.imul(registers_.define(op.result, op.a), operand, immediate(op.number));
        }
        return;
    case Code::at_most: {
        const x86::Gp operand = env_.narrow(registers_.use(op.a));
        assembler_.cmp(operand, word_immediate(op.number));
        assembler_.setbe(x86::al);
        assembler_.movzx(registers_.define(op.result, op.a), x86::al);
        return;
    }
    case Code::index: {
        const x86::Gpd operand = registers_.use(op.a);
        const x86::Gpd result = registers_.define(op.result, op.a);
        if (shape.word_bits < 32) {
            assembler_.movzx(result, env_.narrow(operand));
        } else if (result != operand) {
            assembler_.mov(result, operand);
        }
        if (shape.address_shift != 0) {
            assembler_.ror(result, shape.address_shift);
        }
        return;
    }
    default: {
        const x86::Gpd result = in_place(op);
        if (op.extra != 0) {
            assembler_.shr(result, op.extra);
        }
        if ((op.number | ~(~Word32{0} >> op.extra)) != ~Word32{0}) {
            assembler_.and_(result, immediate(op.number));
        }
        return;
    }
    }
}

void OpEmitter::emit_check(const Op& op) {
    using Code = Op::Code;
    const x86::Gpd operand = registers_.use(op.a);
    switch (op.code) {
    case Code::check_below:
        assembler_.cmp(operand, immediate(op.number));
        assembler_.jae(failed_);
        return;
    case Code::check_outside:
        if (op.extra == 1) {
            assembler_.cmp(operand, immediate(op.number));
            assembler_.je(failed_);
        } else {
            env_.compare_with_range(operand, {op.number, op.extra});
            assembler_.jb(failed_);
        }
        return;
    case Code::check_touched:
        assembler_.cmp(env_.byte_for(info_.touched, operand), 0);
        assembler_.je(failed_);
        return;
    case Code::check_flags: assembler_.test(env_.byte_for(info_.flags.data(), operand), op.number); break;
    case Code::check_equal: assembler_.cmp(env_.narrow(operand), word_immediate(op.number)); break;
    default:
        assembler_.test(env_.slot(arming_forbidden_slot, info_.spec.shape.word_bytes()),
                        env_.narrow(operand));
        break;
    }
    assembler_.jne(failed_);
}

void OpEmitter::emit_count_positive(const Op& op) {
    assembler_.cmp(registers_.use(op.a), immediate(op.number));
    if (op.extra == 1) {
        assembler_.adc(positives_register, 0);
    } else if (op.extra == ~Word32{0}) {
        assembler_.sbb(positives_register, 0);
    } else {
        assembler_.lea(x86::eax, x86::ptr(positives_register.r64(), static_cast<std::int32_t>(op.extra)));
        assembler_.cmovb(positives_register, x86::eax);
    }
}

/// Up to 32 products are packed into bytes with saturation, which keeps their signs, and compared at once.
void OpEmitter::emit_count_multiples(const Op& op) {
    constexpr std::size_t lanes = 8;
    const x86::Ymm value = x86::ymm4;
    const x86::Ymm zero = x86::ymm5;
    assembler_.vmovd(value.xmm(), registers_.use(op.a));
    assembler_.vpbroadcastd(value, value.xmm());
    assembler_.vpxor(zero.xmm(), zero.xmm(), zero.xmm());
    for (std::span<const Word32> factors = block_->factors[op.number]; !factors.empty();) {
        std::array<x86::Ymm, 4> products{zero, zero, zero, zero};
        for (unsigned i = 0; i < products.size() && !factors.empty(); ++i) {
            std::array<Word32, lanes> vector{};
            const std::size_t count = std::min(lanes, factors.size());
            std::ranges::copy(factors.first(count), vector.begin());
            factors = factors.subspan(count);
            asmjit::Label& label = constants_[vector];
            label = label.isValid() ? label : assembler_.newLabel();
            products[i] = x86::ymm(i);
            assembler_.vpmulld(products[i], value, x86::ymmword_ptr(label));
        }
        if (products[1] == zero) {
            assembler_.vpcmpgtd(products[0], products[0], zero);
            assembler_.vmovmskps(x86::eax, products[0]);
        } else {
            assembler_.vpackssdw(products[0], products[0], products[1]);
            if (products[2] != zero) {
                assembler_.vpackssdw(products[2], products[2], products[3]);
            }
            assembler_.vpacksswb(products[0], products[0], products[2]);
            assembler_.vpcmpgtb(products[0], products[0], zero);
            assembler_.vpmovmskb(x86::eax, products[0]);
        }
        assembler_.popcnt(x86::eax, x86::eax);
        assembler_.add(positives_register, x86::eax);
    }
}

void OpEmitter::emit_constants() {
    for (const auto& [vector, label] : constants_) {
        assembler_.align(asmjit::AlignMode::kData, sizeof vector);
        assembler_.bind(label);
        assembler_.embed(vector.data(), sizeof vector);
    }
}

void OpEmitter::emit_effect(const Op& op) {
    using Code = Op::Code;
    switch (op.code) {
    case Code::count_positive: return emit_count_positive(op);
    case Code::count_multiples: return emit_count_multiples(op);
    case Code::add_positives:
        if (op.a != no_temp) {
            assembler_.add(positives_register, registers_.use(op.a));
        } else {
            assembler_.add(positives_register, immediate(op.number));
        }
        return;
    case Code::output:
        assembler_.imul(x86::eax, env_.slot(outputs_slot), sizeof(std::uint32_t));
        assembler_.add(x86::rax, env_.slot(output_queue_slot, 8));
        assembler_.inc(env_.slot(outputs_slot));
        return store(x86::ptr(x86::rax, 0, info_.spec.shape.word_bytes()), op.a, op.number);
    case Code::note_arming:
        if (info_.counts_positives) {
            assembler_.mov(x86::eax, positives_register);
        } else {
            env_.load_timer_clock(x86::eax);
        }
        assembler_.imul(x86::eax, registers_.use(op.a));
        assembler_.add(env_.slot(armings_slot), x86::eax);
        return;
    default:
        if (op.a != no_temp) {
            assembler_.sub(counter_register, registers_.use(op.a).r64());
        } else if (op.number > INT32_MAX) {
            assembler_.mov(x86::eax, op.number);
            assembler_.sub(counter_register, x86::rax);
        } else if (op.number != 0) {
            assembler_.sub(counter_register, op.number);
        }
        return;
    }
}

} // namespace minuend::subleq::jit::x64
