#include "machines/subleq/jit/baseline/draft.hpp"

#include "machines/subleq/jit/backend/x64/emitters.hpp"
#include "machines/subleq/jit/backend/x64/flow.hpp"

namespace minuend::subleq::jit::x64 {

namespace {

using draft::Action;
using draft::Spot;
using draft::Step;
using draft::Sum;
namespace Inst = x86::Inst;

constexpr x86::Gpd spare_register = x86::ecx;
constexpr x86::Gpd focus_register = x86::edx; ///< an index in the data reach
constexpr x86::Gpd aim_register = x86::esi;   ///< an index in the code reach

class DraftEmitter {
public:
    DraftEmitter(x86::Assembler& assembler, const Layout& layout, const Gateway& gateway,
                 const draft::Draft& draft);

    NativeCode emit();

private:
    struct Pending {
        std::size_t jump;
        Cell to;
    };

    void emit(const Action& action);
    void compute(const x86::Gpd& into, const Sum& value);
    void assign(Spot spot, const Sum& value);
    void accumulate(Spot spot, const Sum& value);
    void tally(const Sum& value);
    void tally_both(const Sum& value);
    void check_reach(const x86::Gpd& index, const Reach& reach, const Action& action);
    void arm(const Action& action);
    void fail_if(x86::CondCode condition, Cell way) {
        failures_.push_back({flow_.open_jump(condition), way});
    }
    void branch(const Step& step, Spot tested);
    void call(const Step& step, std::optional<Cell> pc);
    void jump_to_step(Cell index, Condition condition);
    void emit_ways_out();

    x86::Assembler& a_;
    const Layout& layout_;
    const Guest& guest_;
    const Gateway& gateway_;
    const draft::Draft& draft_;
    Flow flow_;
    std::array<asmjit::Operand, draft::no_spot> places_;
    std::vector<std::uint32_t> starts_; ///< of the steps that are labels
    Cell labelled_ = 0;                 ///< the last of those so far
    std::vector<Pending> forward_;
    std::vector<Pending> failures_;
};

DraftEmitter::DraftEmitter(x86::Assembler& assembler, const Layout& layout, const Gateway& gateway,
                           const draft::Draft& draft)
    : a_(assembler), layout_(layout), guest_(layout.guest()), gateway_(gateway), draft_(draft),
      flow_(assembler, layout, gateway), starts_(draft.steps.size()) {
    for (Spot spot = 0; spot < register_words; ++spot) {
        places_[spot] = x86::dword_ptr(ram_register, spot * draft::word_bytes);
    }
    for (std::size_t pin = 0; pin < guest_.pins.size(); ++pin) {
        places_[guest_.pins[pin] / draft::word_bytes] = x86::gpd(pin_registers[pin]);
    }
    places_[draft::spare_spot] = spare_register;
    forward_.reserve(draft.steps.size() / 8);
    failures_.reserve(2 * draft.ways_out.size());
}

NativeCode DraftEmitter::emit() {
    for (const Action& action : draft_.actions) {
        emit(action);
    }
    for (const Pending& pending : forward_) {
        flow_.aim(pending.jump, starts_[pending.to]);
    }
    emit_ways_out();
    return flow_.finish();
}

void DraftEmitter::emit(const Action& action) {
    using Code = Action::Code;
    switch (action.code) {
    case Code::assign: return assign(action.spot, action.value);
    case Code::accumulate: return accumulate(action.spot, action.value);
    case Code::focus_on: places_[draft::focus_spot] = layout_.word_at(action.number); return;
    case Code::tally: return tally(action.value);
    case Code::tally_both: return tally_both(action.value);
    case Code::count:
        a_.sub(counter_register, action.number);
        if (action.value.constant != 0) {
            a_.add(positives_register, action.value.constant);
        }
        return;
    case Code::focus_through:
        check_reach(focus_register, guest_.data, action);
        places_[draft::focus_spot] = layout_.data_word(focus_register);
        return;
    case Code::check_focus:
        a_.test(layout_.byte_for(a_, guest_.marks.data(), focus_register), guest_.marks_that_bar(true));
        return fail_if(x86::CondCode::kNE, action.number);
    case Code::check_spot:
        a_.emit(Inst::kIdCmp, places_[action.spot], immediate(action.value.constant));
        return fail_if(x86::CondCode::kNE, action.number);
    case Code::aim: return check_reach(aim_register, guest_.code, action);
    case Code::arm: return arm(action);
    case Code::label:
        starts_[labelled_ = action.number] = static_cast<std::uint32_t>(a_.offset());
        if (const Step& step = draft_.steps[action.number]; step.is_entry) {
            flow_.enter(step.pc, step.longest);
        }
        return;
    case Code::branch: return branch(draft_.steps[action.number], action.spot);
    case Code::fall_out: return flow_.jump_out(draft_.steps[action.number].next_pc());
    }
}

void DraftEmitter::compute(const x86::Gpd& into, const Sum& value) {
    if (value.is_constant()) {
        value.constant == 0 ? a_.xor_(into, into) : a_.mov(into, value.constant);
        return;
    }
    const asmjit::Operand& base = places_[value.base];
    if (base != into && value.negated) {
        compute(into, {value.constant});
        a_.emit(Inst::kIdSub, into, base);
        return;
    }
    if (base != into && base.isReg() && value.constant != 0) {
        a_.lea(into, x86::ptr(base.as<x86::Gp>().r64(), static_cast<std::int32_t>(value.constant)));
        return;
    }
    if (base != into) {
        a_.emit(Inst::kIdMov, into, base);
    } else if (value.negated) {
        a_.neg(into);
    }
    if (value.constant != 0) {
        a_.add(into, immediate(value.constant));
    }
}

void DraftEmitter::assign(Spot spot, const Sum& value) {
    const asmjit::Operand& place = places_[spot];
    if (place.isReg()) {
        compute(place.as<x86::Gpd>(), value);
    } else if (value.is_constant()) {
        a_.emit(Inst::kIdMov, place, immediate(value.constant));
    } else if (!value.negated && value.base == spot) {
        a_.emit(Inst::kIdAdd, place, immediate(value.constant));
    } else if (!value.negated && value.constant == 0 && places_[value.base].isReg()) {
        a_.emit(Inst::kIdMov, place, places_[value.base]);
    } else {
        compute(x86::eax, value);
        a_.emit(Inst::kIdMov, place, x86::eax);
    }
}

void DraftEmitter::accumulate(Spot spot, const Sum& value) {
    const bool both_in_memory = places_[spot].isMem() && places_[value.base].isMem();
    if (both_in_memory) {
        a_.emit(Inst::kIdMov, x86::eax, places_[value.base]);
    }
    a_.emit(value.negated ? Inst::kIdSub : Inst::kIdAdd, places_[spot],
            both_in_memory ? asmjit::Operand(x86::eax) : places_[value.base]);
}

/// x is positive if x - 1 is below 2^31 - 1, and so if -x is not below 2^31 + 1.
void DraftEmitter::tally(const Sum& value) {
    const Cell offset = value.negated ? -value.constant : value.constant - 1;
    if (offset != 0) {
        compute(x86::eax, {offset, value.base});
    }
    a_.emit(Inst::kIdCmp, offset != 0 ? asmjit::Operand(x86::eax) : places_[value.base],
            immediate(value.negated ? 0x80000001 : 0x7FFFFFFF));
    value.negated ? a_.sbb(positives_register, -1) : a_.adc(positives_register, 0);
}

/// Just one of x and -x is positive, unless 2x is 0.
void DraftEmitter::tally_both(const Sum& value) {
    const Cell offset = value.negated ? -value.constant : value.constant;
    if (const asmjit::Operand& base = places_[value.base]; base.isReg()) {
        const x86::Gpq reg = base.as<x86::Gp>().r64();
        a_.lea(x86::eax, x86::ptr(reg, reg, 0, static_cast<std::int32_t>(2 * offset)));
    } else {
        compute(x86::eax, {offset, value.base});
        a_.add(x86::eax, x86::eax);
    }
    a_.neg(x86::eax);
    a_.adc(positives_register, 0);
}

void DraftEmitter::check_reach(const x86::Gpd& index, const Reach& reach, const Action& action) {
    compute(index, {action.value.constant - reach.base, action.value.base, action.value.negated});
    a_.ror(index, guest_.spec.shape.address_shift);
    a_.cmp(index, immediate(reach.words));
    fail_if(x86::CondCode::kAE, action.number);
}

void DraftEmitter::arm(const Action& action) {
    const auto& vector = places_[action.spot].as<x86::Mem>();
    a_.test(layout_.slot(barred_slot), spare_register);
    fail_if(x86::CondCode::kNE, action.number);
    a_.cmp(vector, 1);
    a_.sbb(x86::eax, x86::eax);
    a_.cmp(spare_register, 1);
    a_.adc(x86::eax, 0); // -1 for arming, and 1 for disarming
    a_.mov(vector, spare_register);
    if (guest_.counts_positives) {
        a_.imul(x86::eax, positives_register);
    } else {
        a_.mov(spare_register.r64(), counter_register);
        a_.shr(spare_register.r64(), count_shift);
        a_.imul(x86::eax, spare_register);
    }
    a_.sub(layout_.slot(armings_slot), x86::eax);
}

void DraftEmitter::branch(const Step& step, Spot tested) {
    const bool is_computed = guest_.spec.is_indirect(step.branch);
    if (is_computed) {
        const auto first = static_cast<std::int32_t>(guest_.index(guest_.code.base));
        a_.lea(x86::eax, x86::ptr(aim_register.r64(), first));
    }
    if (step.returns_to != 0 && guest_.predicts_returns()) {
        return call(step, is_computed ? std::nullopt : std::optional(step.branch));
    }
    Condition condition;
    if (tested != draft::no_spot) {
        const asmjit::Operand& place = places_[tested];
        place.isReg() ? a_.emit(Inst::kIdTest, place, place) : a_.emit(Inst::kIdCmp, place, 0);
        condition = x86::CondCode::kLE;
    }
    if (is_computed) {
        const std::size_t over = condition ? flow_.open_jump(x86::CondCode::kG) : 0;
        flow_.jump_computed();
        if (condition) {
            flow_.aim(over, a_.offset());
        }
    } else if (step.to == Step::elsewhere || step.returns_to != 0) {
        flow_.jump_out(step.branch, condition);
    } else {
        jump_to_step(step.to, condition);
    }
}

void DraftEmitter::call(const Step& step, std::optional<Cell> pc) {
    flow_.call(pc, step.returns_to);
    if (step.to == Step::elsewhere) {
        flow_.jump_out(step.returns_to);
    } else if (&draft_.steps[step.to] != &step + 1) {
        jump_to_step(step.to, std::nullopt);
    }
}

void DraftEmitter::jump_to_step(Cell index, Condition condition) {
    if (index > labelled_) {
        forward_.push_back({flow_.open_jump(condition), index});
    } else {
        a_.emit(condition ? Inst::jccFromCond(*condition) : Inst::kIdJmp,
                asmjit::Imm(flow_.address_of(starts_[index])));
    }
}

void DraftEmitter::emit_ways_out() {
    auto failure = failures_.begin();
    for (Cell way = 0; way < draft_.ways_out.size(); ++way) {
        for (; failure != failures_.end() && failure->to == way; ++failure) {
            flow_.aim(failure->jump, a_.offset());
        }
        a_.call(gateway_.draft_guard);
        a_.embed(&draft_.ways_out[way],
                 guest_.counts_positives ? sizeof(draft::WayOut) : offsetof(draft::WayOut, positives));
    }
}

} // namespace

NativeCode emit_draft(x86::Assembler& assembler, const Layout& layout, const Gateway& gateway,
                      const draft::Draft& draft) {
    return DraftEmitter(assembler, layout, gateway, draft).emit();
}

} // namespace minuend::subleq::jit::x64
