#include "machines/subleq/jit/backend/x64/register_allocator.hpp"

#include <algorithm>
#include <stdexcept>

namespace minuend::subleq::jit::x64 {

void RegisterAllocator::start_block(const LoweredBlock& block) {
    block_ = &block;
    temps_.assign(block.temps, {});
    holders_.fill(no_temp);
    next_slot_ = first_spill_slot;
    usable_ = 1U << x86::Gp::kIdCx | 1U << x86::Gp::kIdDx | 1U << x86::Gp::kIdSi;
    for (std::size_t pin = info_.pins.size(); pin < pin_registers.size(); ++pin) {
        usable_ |= 1U << pin_registers[pin];
    }
    usable_ &= info_.counts_positives ? ~(1U << positives_register.id()) : ~0U;

    const std::vector<std::size_t> last = last_uses(block);
    for (Temp temp = 0; temp < block.temps; ++temp) {
        temps_[temp].last_use = last[temp];
    }
    for (const PinnedResult& result : block.pinned) {
        if (result.temp != no_temp) {
            temps_[result.temp].wanted = pin_registers[result.pin];
        }
    }
    for (std::size_t position = block.ops.size(); position-- > 0;) {
        const Op& op = block.ops[position];
        // An operand that is updated in place prefers the register that its result prefers.
        const Temp updated = op.code == Op::Code::select ? op.c : op.a;
        if (op.result != no_temp && updated != no_temp && temps_[updated].last_use == position) {
            temps_[updated].wanted = temps_[op.result].wanted;
        }
        if (const auto pin = op.code == Op::Code::read_word ? info_.pin_of(op.number) : std::nullopt) {
            assign(op.result, pin_registers[*pin]);
            temps_[op.result].is_pinned_input = true;
        }
    }
}

void RegisterAllocator::start_op(std::size_t position) {
    position_ = position;
    locked_ = 0;
}

void RegisterAllocator::commit() {
    for (const PinnedResult& result : block_->pinned) {
        usable_ |= 1U << pin_registers[result.pin];
    }
}

bool RegisterAllocator::is_free(unsigned reg) const {
    return reg != no_register && ((usable_ & ~locked_) >> reg & 1) != 0 &&
           (holders_[reg] == no_temp || temps_[holders_[reg]].last_use < position_);
}

x86::Gpd RegisterAllocator::assign(Temp temp, unsigned reg) {
    if (holders_[reg] != no_temp) {
        temps_[holders_[reg]].reg = no_register;
    }
    holders_[reg] = temp;
    temps_[temp].reg = reg;
    locked_ |= 1U << reg;
    return x86::gpd(reg);
}

/// A free register, or else the one whose temp lives longest, which is spilled.
unsigned RegisterAllocator::take_any() {
    unsigned victim = no_register;
    for (unsigned reg = 0; reg < holders_.size(); ++reg) {
        if (is_free(reg)) {
            return reg;
        }
        if (((usable_ & ~locked_) >> reg & 1) != 0 &&
            (victim == no_register || temps_[holders_[reg]].last_use > temps_[holders_[victim]].last_use)) {
            victim = reg;
        }
    }
    if (victim == no_register || next_slot_ >= spill_slots_end) {
        throw std::logic_error("the JIT has run out of registers");
    }
    TempState& spilled = temps_[holders_[victim]];
    if (spilled.slot == 0) {
        spilled.slot = std::exchange(next_slot_, next_slot_ + 4);
        assembler_.mov(env_.slot(spilled.slot), x86::gpd(victim));
    }
    return victim;
}

x86::Gpd RegisterAllocator::use(Temp temp) {
    const TempState& state = temps_[temp];
    if (state.reg == no_register) {
        const x86::Gpd reg = assign(temp, is_free(state.wanted) ? state.wanted : take_any());
        assembler_.mov(reg, env_.slot(state.slot));
    }
    locked_ |= 1U << state.reg;
    return x86::gpd(state.reg);
}

x86::Gpd RegisterAllocator::define(Temp result, Temp first, Temp second) {
    const unsigned wanted = temps_[result].wanted;
    unsigned dying = no_register;
    for (const Temp operand : {second, first}) {
        if (operand != no_temp && temps_[operand].last_use == position_ &&
            (usable_ >> temps_[operand].reg & 1) != 0 && (dying == no_register || dying != wanted)) {
            dying = temps_[operand].reg;
        }
    }
    if (dying != wanted && is_free(wanted)) {
        return assign(result, wanted);
    }
    return assign(result, dying != no_register ? dying : take_any());
}

void RegisterAllocator::finish_block() {
    struct Move {
        unsigned to;
        unsigned from;
    };
    std::array<Move, pin_registers.size()> moves{};
    auto* end = moves.begin();
    for (const PinnedResult& result : block_->pinned) {
        if (result.temp != no_temp && temps_[result.temp].reg != no_register) {
            *end++ = {pin_registers[result.pin], temps_[result.temp].reg};
        }
    }
    while ((end = std::remove_if(moves.begin(), end, [](const Move& m) { return m.to == m.from; })) !=
           moves.begin()) {
        auto* ready = std::find_if(moves.begin(), end, [&](const Move& move) {
            return std::none_of(moves.begin(), end, [&](const Move& other) { return other.from == move.to; });
        });
        if (ready != end) {
            assembler_.mov(x86::gpd(ready->to), x86::gpd(ready->from));
            ready->from = ready->to;
            continue;
        }
        // Only cycles are left.
        const Move swapped = moves[0];
        assembler_.xchg(x86::gpd(swapped.to), x86::gpd(swapped.from));
        for (auto* move = moves.begin(); move != end; ++move) {
            move->from = move->from == swapped.to     ? swapped.from
                         : move->from == swapped.from ? swapped.to
                                                      : move->from;
        }
    }
    for (const PinnedResult& result : block_->pinned) {
        const x86::Gpd reg = x86::gpd(pin_registers[result.pin]);
        if (result.temp == no_temp) {
            assembler_.mov(reg, result.number);
        } else if (temps_[result.temp].reg == no_register) {
            assembler_.mov(reg, env_.slot(temps_[result.temp].slot));
        }
    }
}

} // namespace minuend::subleq::jit::x64
