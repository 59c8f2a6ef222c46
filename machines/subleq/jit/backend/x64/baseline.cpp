#include "machines/subleq/jit/baseline/function.hpp"

#include "machines/subleq/jit/backend/x64/jumps.hpp"

namespace minuend::subleq::jit::x64 {

namespace {

using baseline::Instruction;
using baseline::Location;
using baseline::MicroOp;
using baseline::Sum;
namespace Inst = x86::Inst;

constexpr x86::Gpd scratch_register = x86::ecx;
constexpr x86::Gpd address_register = x86::edx; ///< an index in the data range
constexpr x86::Gpd target_register = x86::esi;  ///< an index in the code range

class BaselineEmitter {
public:
    BaselineEmitter(const Environment& env, const baseline::Function& function);

    EmittedCode emit();

private:
    struct Pending {
        std::size_t jump;
        Word32 to;
    };

    void emit(const MicroOp& op);
    void compute(const x86::Gpd& into, const Sum& value);
    void assign(Location location, const Sum& value);
    void accumulate(Location location, const Sum& value);
    void count_positive(const Sum& value);
    void count_positive_pair(const Sum& value);
    void check_range(const x86::Gpd& index, const AddressRange& range, const MicroOp& op);
    void address_pointer(const MicroOp& op);
    void check_writable(const MicroOp& op);
    void write_vector(const MicroOp& op);
    void fail_if(x86::CondCode condition, Word32 exit) {
        failures_.push_back({jumps_.open_jump(condition), exit});
    }
    void branch(const Instruction& instruction, Location tested);
    void call(const Instruction& instruction, std::optional<Word32> pc);
    void jump_within(Word32 index, Condition condition);
    void emit_side_exits();

    const Environment& env_;
    x86::Assembler& a_ = env_.assembler;
    const TargetInfo& info_ = env_.info;
    const baseline::Function& function_;
    JumpEmitter jumps_;
    /// Baseline code counts the main RAM's clocks for every transfer.
    const std::vector<IndexRange> gaps_ = info_.data.gaps(
        [&](const BankMap::Bank& bank) { return bank.writable && bank.clocks == info_.memory.ram.clocks; });
    std::array<asmjit::Operand, baseline::no_location> locations_;
    std::vector<std::uint32_t> starts_; ///< the code offset of each instruction that is a label
    Word32 last_label_ = 0;             ///< the index of the last label so far
    std::vector<Pending> forward_;
    std::vector<Pending> failures_;
};

BaselineEmitter::BaselineEmitter(const Environment& env, const baseline::Function& function)
    : env_(env), function_(function), jumps_(env), starts_(function.instructions.size()) {
    for (Location location = 0; location < register_words; ++location) {
        locations_[location] = x86::dword_ptr(ram_register, location * baseline::word_bytes);
    }
    for (std::size_t pin = 0; pin < info_.pins.size(); ++pin) {
        locations_[info_.pins[pin] / baseline::word_bytes] = x86::gpd(pin_registers[pin]);
    }
    locations_[baseline::scratch_location] = scratch_register;
    forward_.reserve(function.instructions.size() / 8);
    failures_.reserve(2 * function.side_exits.size());
}

EmittedCode BaselineEmitter::emit() {
    for (const MicroOp& op : function_.ops) {
        emit(op);
    }
    for (const Pending& pending : forward_) {
        jumps_.bind(pending.jump, starts_[pending.to]);
    }
    emit_side_exits();
    return jumps_.finish();
}

void BaselineEmitter::emit(const MicroOp& op) {
    using Code = MicroOp::Code;
    switch (op.code) {
    case Code::assign: return assign(op.location, op.value);
    case Code::accumulate: return accumulate(op.location, op.value);
    case Code::address_word: locations_[baseline::memory_location] = env_.word_at(op.number); return;
    case Code::count_positive: return count_positive(op.value);
    case Code::count_positive_pair: return count_positive_pair(op.value);
    case Code::count:
        a_.sub(counter_register, op.number);
        if (op.value.constant != 0) {
            a_.add(positives_register, op.value.constant);
        }
        return;
    case Code::address_pointer: return address_pointer(op);
    case Code::check_writable: return check_writable(op);
    case Code::check_equal:
        a_.emit(Inst::kIdCmp, locations_[op.location], immediate(op.value.constant));
        return fail_if(x86::CondCode::kNE, op.number);
    case Code::check_target: return check_range(target_register, info_.code, op);
    case Code::write_vector: return write_vector(op);
    case Code::label:
        starts_[last_label_ = op.number] = static_cast<std::uint32_t>(a_.offset());
        if (const Instruction& instruction = function_.instructions[op.number]; instruction.is_entry) {
            jumps_.enter(instruction.pc, instruction.longest_path);
        }
        return;
    case Code::branch: return branch(function_.instructions[op.number], op.location);
    case Code::fall_out: return jumps_.jump_out(function_.instructions[op.number].next_pc());
    }
}

void BaselineEmitter::compute(const x86::Gpd& into, const Sum& value) {
    if (value.is_constant()) {
        value.constant == 0 ? a_.xor_(into, into) : a_.mov(into, value.constant);
        return;
    }
    const asmjit::Operand& base = locations_[value.base];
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

void BaselineEmitter::assign(Location location, const Sum& value) {
    const asmjit::Operand& operand = locations_[location];
    if (operand.isReg()) {
        compute(operand.as<x86::Gpd>(), value);
    } else if (value.is_constant()) {
        a_.emit(Inst::kIdMov, operand, immediate(value.constant));
    } else if (!value.negated && value.base == location) {
        a_.emit(Inst::kIdAdd, operand, immediate(value.constant));
    } else if (!value.negated && value.constant == 0 && locations_[value.base].isReg()) {
        a_.emit(Inst::kIdMov, operand, locations_[value.base]);
    } else {
        compute(x86::eax, value);
        a_.emit(Inst::kIdMov, operand, x86::eax);
    }
}

void BaselineEmitter::accumulate(Location location, const Sum& value) {
    const bool both_in_memory = locations_[location].isMem() && locations_[value.base].isMem();
    if (both_in_memory) {
        a_.emit(Inst::kIdMov, x86::eax, locations_[value.base]);
    }
    a_.emit(value.negated ? Inst::kIdSub : Inst::kIdAdd, locations_[location],
            both_in_memory ? asmjit::Operand(x86::eax) : locations_[value.base]);
}

/// x is positive if x - 1 is below 2^31 - 1, and so if -x is not below 2^31 + 1.
void BaselineEmitter::count_positive(const Sum& value) {
    const Word32 offset = value.negated ? -value.constant : value.constant - 1;
    if (offset != 0) {
        compute(x86::eax, {offset, value.base});
    }
    a_.emit(Inst::kIdCmp, offset != 0 ? asmjit::Operand(x86::eax) : locations_[value.base],
            immediate(value.negated ? 0x80000001 : 0x7FFFFFFF));
    value.negated ? a_.sbb(positives_register, -1) : a_.adc(positives_register, 0);
}

/// Exactly one of x and -x is positive, unless 2x is 0.
void BaselineEmitter::count_positive_pair(const Sum& value) {
    const Word32 offset = value.negated ? -value.constant : value.constant;
    if (const asmjit::Operand& base = locations_[value.base]; base.isReg()) {
        const x86::Gpq reg = base.as<x86::Gp>().r64();
        a_.lea(x86::eax, x86::ptr(reg, reg, 0, static_cast<std::int32_t>(2 * offset)));
    } else {
        compute(x86::eax, {offset, value.base});
        a_.add(x86::eax, x86::eax);
    }
    a_.neg(x86::eax);
    a_.adc(positives_register, 0);
}

void BaselineEmitter::check_range(const x86::Gpd& index, const AddressRange& range, const MicroOp& op) {
    compute(index, {op.value.constant - range.base, op.value.base, op.value.negated});
    a_.ror(index, info_.spec.shape.address_shift);
    a_.cmp(index, immediate(range.words));
    fail_if(x86::CondCode::kAE, op.number);
}

void BaselineEmitter::address_pointer(const MicroOp& op) {
    check_range(address_register, info_.data, op);
    for (const IndexRange& gap : gaps_) {
        env_.compare_with_range(address_register, gap);
        fail_if(x86::CondCode::kB, op.number);
    }
    if (env_.is_data_near()) {
        locations_[baseline::memory_location] = env_.data_word(address_register);
        return;
    }
    // The host address replaces the index, which check_writable() may need.
    a_.mov(env_.slot(index_slot, 8), address_register.r64());
    a_.lea(address_register.r64(), env_.data_word(address_register));
    locations_[baseline::memory_location] = x86::dword_ptr(address_register.r64());
}

void BaselineEmitter::check_writable(const MicroOp& op) {
    if (env_.is_data_near()) {
        a_.test(env_.byte_for(info_.flags.data(), address_register), info_.forbidden_flags(true));
    } else {
        a_.long_().mov(x86::rax, &info_.flags[info_.data.base]);
        a_.add(x86::rax, env_.slot(index_slot, 8));
        a_.test(x86::byte_ptr(x86::rax), info_.forbidden_flags(true));
    }
    fail_if(x86::CondCode::kNE, op.number);
}

void BaselineEmitter::write_vector(const MicroOp& op) {
    const auto& vector = locations_[op.location].as<x86::Mem>();
    a_.test(env_.slot(arming_forbidden_slot), scratch_register);
    fail_if(x86::CondCode::kNE, op.number);
    a_.cmp(vector, 1);
    a_.sbb(x86::eax, x86::eax);
    a_.cmp(scratch_register, 1);
    a_.adc(x86::eax, 0); // -1 for arming, and 1 for disarming
    a_.mov(vector, scratch_register);
    if (info_.counts_positives) {
        a_.imul(x86::eax, positives_register);
    } else {
        env_.load_timer_clock(scratch_register);
        a_.imul(x86::eax, scratch_register);
    }
    a_.sub(env_.slot(armings_slot), x86::eax);
}

void BaselineEmitter::branch(const Instruction& instruction, Location tested) {
    const bool is_computed = info_.spec.is_indirect(instruction.branch);
    if (is_computed) {
        const auto first = static_cast<std::int32_t>(info_.index(info_.code.base));
        a_.lea(x86::eax, x86::ptr(target_register.r64(), first));
    }
    if (instruction.returns_to != 0 && info_.predicts_returns()) {
        return call(instruction, is_computed ? std::nullopt : std::optional(instruction.branch));
    }
    Condition condition;
    if (tested != baseline::no_location) {
        const asmjit::Operand& operand = locations_[tested];
        operand.isReg() ? a_.emit(Inst::kIdTest, operand, operand) : a_.emit(Inst::kIdCmp, operand, 0);
        condition = x86::CondCode::kLE;
    }
    if (is_computed) {
        const std::size_t over = condition ? jumps_.open_jump(x86::CondCode::kG) : 0;
        jumps_.jump_computed();
        if (condition) {
            jumps_.bind(over, a_.offset());
        }
    } else if (instruction.to == Instruction::external || instruction.returns_to != 0) {
        jumps_.jump_out(instruction.branch, condition);
    } else {
        jump_within(instruction.to, condition);
    }
}

void BaselineEmitter::call(const Instruction& instruction, std::optional<Word32> pc) {
    jumps_.call(pc, instruction.returns_to);
    if (instruction.to == Instruction::external) {
        jumps_.jump_out(instruction.returns_to);
    } else if (&function_.instructions[instruction.to] != &instruction + 1) {
        jump_within(instruction.to, std::nullopt);
    }
}

void BaselineEmitter::jump_within(Word32 index, Condition condition) {
    if (index > last_label_) {
        forward_.push_back({jumps_.open_jump(condition), index});
    } else {
        a_.emit(condition ? Inst::jccFromCond(*condition) : Inst::kIdJmp,
                asmjit::Imm(jumps_.address_of(starts_[index])));
    }
}

void BaselineEmitter::emit_side_exits() {
    auto failure = failures_.begin();
    for (Word32 exit = 0; exit < function_.side_exits.size(); ++exit) {
        for (; failure != failures_.end() && failure->to == exit; ++failure) {
            jumps_.bind(failure->jump, a_.offset());
        }
        a_.call(env_.dispatcher.baseline_exit);
        a_.embed(&function_.side_exits[exit], info_.counts_positives
                                                  ? sizeof(baseline::SideExit)
                                                  : offsetof(baseline::SideExit, positives));
    }
}

} // namespace

EmittedCode emit_baseline(const Environment& env, const baseline::Function& function) {
    return BaselineEmitter(env, function).emit();
}

} // namespace minuend::subleq::jit::x64
