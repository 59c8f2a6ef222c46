#include "machines/esi/compiler/known_bits.hpp"

#include <algorithm>
#include <bit>

namespace minuend::esi::compiler {

namespace {

constexpr KnownBits aligned_stack{.zeros = 3};

KnownBits known_at_most(std::uint64_t highest) {
    return {.zeros = highest > UINT32_MAX ? 0 : static_cast<std::uint32_t>(~0ULL << std::bit_width(highest))};
}

KnownBits known_shift(Opcode opcode, KnownBits value, KnownBits count) {
    if (count.unknown() % 32 != 0) {
        const bool stays_small = opcode == Opcode::srl || (opcode == Opcode::sra && value.zeros >> 31 != 0);
        return stays_small ? known_at_most(value.highest()) : KnownBits();
    }
    return {~evaluate(opcode, ~value.zeros, count.ones), evaluate(opcode, value.ones, count.ones)};
}

KnownBits known_product(KnownBits left, KnownBits right) {
    const int low_zeros = std::min(32, std::countr_one(left.zeros) + std::countr_one(right.zeros));
    KnownBits product = known_at_most(std::uint64_t{left.highest()} * right.highest());
    product.zeros |= (1ULL << low_zeros) - 1;
    return product;
}

KnownBits known_arithmetic(Opcode opcode, KnownBits left, KnownBits right) {
    if (left.is_constant() && right.is_constant()) {
        return KnownBits::exactly(evaluate(opcode, left.ones, right.ones));
    }
    switch (opcode) {
    case Opcode::add: return known_sum(left, right);
    case Opcode::sub: { // a - b = ~(~a + b)
        const KnownBits sum = known_sum({left.ones, left.zeros}, right);
        return {sum.ones, sum.zeros};
    }
    case Opcode::bit_and: return {left.zeros | right.zeros, left.ones & right.ones};
    case Opcode::bit_or: return {left.zeros & right.zeros, left.ones | right.ones};
    case Opcode::bit_xor:
        return {(left.zeros & right.zeros) | (left.ones & right.ones),
                (left.zeros & right.ones) | (left.ones & right.zeros)};
    case Opcode::sll:
    case Opcode::srl:
    case Opcode::sra: return known_shift(opcode, left, right);
    case Opcode::slt:
    case Opcode::sltu: return known_at_most(1);
    case Opcode::mul: return known_product(left, right);
    case Opcode::divu: return right.ones != 0 ? known_at_most(left.highest() / right.ones) : KnownBits();
    case Opcode::remu:
        return known_at_most(right.ones != 0 ? std::min(left.highest(), right.highest() - 1)
                                             : left.highest());
    default: return {};
    }
}

} // namespace

/// A carry is known where the smallest and the largest possible sums agree on it.
KnownBits known_sum(KnownBits left, KnownBits right) {
    const std::uint32_t smallest = left.ones + right.ones;
    const std::uint32_t largest = left.highest() + right.highest();
    const std::uint32_t known = ~(left.unknown() | right.unknown() | (smallest ^ largest));
    return {~smallest & known, smallest & known};
}

KnownRegisters::KnownRegisters(const Executable& program) : is_aligned_(program.is_aligned) {
    values_[reg::zero] = values_[reg::gp] = KnownBits::exactly(0);
    values_[reg::tp] = KnownBits::exactly(program.thread_pointer);
    values_[reg::sp] = aligned_stack;
}

KnownBits KnownRegisters::right_operand(const Instruction& instruction) const {
    return instruction.rs2 == reg::zero ? KnownBits::exactly(instruction.immediate)
                                        : values_[instruction.rs2];
}

KnownBits KnownRegisters::result_of(const Instruction& instruction) const {
    if (instruction.is_arithmetic()) {
        return known_arithmetic(instruction.opcode, values_[instruction.rs1], right_operand(instruction));
    }
    return instruction.opcode == Opcode::lbu   ? known_at_most(0xFF)
           : instruction.opcode == Opcode::lhu ? known_at_most(0xFFFF)
                                               : KnownBits();
}

void KnownRegisters::step(const Instruction& instruction) {
    if (is_aligned_ && (instruction.is_load() || instruction.is_store())) {
        // The access is aligned, which determines the low bits of its base register.
        KnownBits& base = values_[instruction.rs1];
        const std::uint32_t learnt = (instruction.access_size() - 1) & base.unknown();
        base.ones |= learnt & -instruction.immediate;
        base.zeros |= learnt & ~-instruction.immediate;
    }
    if (instruction.rd == reg::zero) {
        return;
    }
    values_[instruction.rd] = instruction.rd == reg::sp ? aligned_stack : result_of(instruction);
    if (instruction.opcode == Opcode::jalr) {
        for (Register number = 0; number < reg::count; ++number) {
            if ((caller_saved & set_of(number)) != 0) {
                values_[number] = {};
            }
        }
    }
}

bool KnownRegisters::merge(const KnownRegisters& other, bool widen) {
    bool changed = false;
    for (Register number = 0; number < reg::count; ++number) {
        KnownBits& value = values_[number];
        std::uint32_t lost = (value.zeros & ~other[number].zeros) | (value.ones & ~other[number].ones);
        lost |= widen ? -lost : 0;
        value = {value.zeros & ~lost, value.ones & ~lost};
        changed |= lost != 0;
    }
    return changed;
}

std::vector<KnownRegisters> find_known_bits(const FlowGraph& graph) {
    constexpr unsigned passes_before_widening = 3;
    const KnownRegisters unknown(graph.program);
    std::vector<KnownRegisters> known(graph.blocks.size(), unknown);
    std::vector<bool> is_seen(graph.blocks.size());
    std::vector<unsigned> passes(graph.blocks.size());
    std::set<BlockId> pending;

    const auto flow_into = [&](BlockId id, const KnownRegisters& state) {
        if (!is_seen[id]) {
            is_seen[id] = true;
            known[id] = state;
            pending.insert(id);
        } else if (known[id].merge(state, passes[id] >= passes_before_widening)) {
            pending.insert(id);
        }
    };
    const auto propagate = [&] {
        while (!pending.empty()) {
            const BlockId id = pending.extract(pending.begin()).value();
            const Block& block = graph.blocks[id];
            ++passes[id];
            KnownRegisters state = known[id];
            for (std::uint32_t pc = block.start; pc < block.end; pc += 4) {
                state.step(graph.instruction_at(pc));
            }
            for (const BlockId next : block.successors) {
                flow_into(next, state);
            }
            if (block.exit == Exit::call) {
                flow_into(block.target, unknown);
            }
        }
    };

    for (const Function& function : graph.functions) {
        flow_into(function.first_block, unknown);
    }
    propagate();
    // A label that its own function never jumps to is the target of a jump from another.
    for (const Function& function : graph.functions) {
        for (const BlockId label : function.labels) {
            if (!is_seen[label]) {
                flow_into(label, unknown);
            }
        }
    }
    propagate();
    return known;
}

} // namespace minuend::esi::compiler
