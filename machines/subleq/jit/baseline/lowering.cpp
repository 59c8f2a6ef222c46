#include "core/words.hpp"
#include "machines/subleq/cpu/timing.hpp"
#include "machines/subleq/jit/baseline/deferred_values.hpp"

namespace minuend::subleq::jit::baseline {

namespace {

class FunctionLowering {
public:
    FunctionLowering(const TargetInfo& info, Function& function)
        : info_(info), spec_(info.spec), function_(function), values_(function.ops) {}

    void write();

private:
    using Code = MicroOp::Code;
    static constexpr Word32 no_operand = ~Word32{0};

    void add(const MicroOp& op) { function_.ops.push_back(op); }
    void check(Code code, Location location, Sum value);
    void flush();
    void start_label();
    void depend_on_code();
    bool is_constant(Word32 operand) const {
        return !spec_.is_indirect(operand) && !info_.is_variable(operand);
    }
    Sum folded(Word32 word);
    Sum materialised_value_of(Word32 word);
    Location location_of(Word32 operand, bool is_written);
    Location location_through(Word32 operand, bool is_written);
    Location dead_location() const;
    Location subtract();
    Location write_vector(Location source, Sum amount);
    void count(const Sum& result);
    void lower_branch(Location target, const Sum& result);

    const TargetInfo& info_;
    const Spec& spec_;
    Function& function_;
    DeferredValues values_;
    const Instruction* instruction_ = nullptr;
    Word32 index_ = 0;
    SideExit pending_;
    Word32 run_start_ = 0;          ///< the first word of code that is not yet among the dependencies
    Word32 addressed_ = no_operand; ///< the operand that `memory_location` stands for
    bool is_checked_writable_ = false;
};

void FunctionLowering::write() {
    const std::vector<Instruction>& instructions = function_.instructions;
    run_start_ = instructions.front().pc;
    for (index_ = 0; index_ < instructions.size(); ++index_) {
        instruction_ = &instructions[index_];
        pending_.pc = instruction_->pc;
        if (instruction_->is_label) {
            start_label();
        }
        depend_on_code();
        if (spec_.is_indirect(instruction_->branch)) {
            check(Code::check_target, no_location, materialised_value_of(instruction_->branch - 1));
        }
        const Location target = subtract();
        const Sum result = target == no_location ? Sum{} : values_[target];
        count(result);
        lower_branch(target, result);

        const bool is_last = index_ + 1 == instructions.size();
        if (is_last || instructions[index_ + 1].pc != instruction_->next_pc()) {
            function_.dependencies.add_run(run_start_ / word_bytes, instruction_->next_pc() / word_bytes);
            run_start_ = is_last ? 0 : instructions[index_ + 1].pc;
            if (instruction_->falls_through()) {
                flush();
                add({.code = Code::fall_out, .number = index_});
            }
        }
    }
}

/// Every location must be materialised, and the instruction must have changed nothing yet.
void FunctionLowering::check(Code code, Location location, Sum value) {
    std::vector<SideExit>& exits = function_.side_exits;
    if (exits.empty() || exits.back().pc != pending_.pc || exits.back().cost != pending_.cost) {
        exits.push_back(pending_);
    }
    add({code, location, value, static_cast<Word32>(exits.size() - 1)});
}

/// Materialises every location, and emits the pending counts.
void FunctionLowering::flush() {
    values_.materialise_all();
    if (pending_.cost != 0) {
        add({Code::count,
             no_location,
             {std::exchange(pending_.positives, 0)},
             std::exchange(pending_.cost, 0)});
    }
}

void FunctionLowering::start_label() {
    flush();
    values_.forget_all();
    addressed_ = no_operand;
    add({.code = Code::label, .number = index_});
}

/// An operand word that is a variable was probably data in an earlier program. It cannot be a dependency, so
/// it is checked at run time.
void FunctionLowering::depend_on_code() {
    constexpr std::uint32_t any_of_three = WordFlags::variable * 0x010101;
    if ((load_cell<std::uint32_t>(&info_.flags[instruction_->pc]) & any_of_three) == 0) [[likely]] {
        return;
    }
    for (Word32 word = instruction_->pc; word < instruction_->next_pc(); word += word_bytes) {
        if (info_.is_variable(word)) {
            function_.dependencies.add_run(run_start_ / word_bytes, word / word_bytes);
            run_start_ = word + word_bytes;
            values_.materialise_all();
            check(Code::check_equal, location_of(word, false), {info_.value_at(info_.memory.ram, word)});
        }
    }
}

Sum FunctionLowering::folded(Word32 word) {
    function_.dependencies.add(word / word_bytes);
    return {load_cell<Word32>(info_.memory.ram.storage + word)};
}

Sum FunctionLowering::materialised_value_of(Word32 word) {
    values_.materialise_all();
    return is_constant(word) ? folded(word) : values_[location_of(word, false)];
}

/// The operand must not name a constant.
Location FunctionLowering::location_of(Word32 operand, bool is_written) {
    if (spec_.is_indirect(operand)) {
        return location_through(operand, is_written);
    }
    if (operand < info_.register_end) {
        return static_cast<Location>(operand / word_bytes);
    }
    if (addressed_ != operand) {
        values_.release(memory_location);
        add({.code = Code::address_word, .number = addressed_ = operand});
    }
    return memory_location;
}

Location FunctionLowering::location_through(Word32 operand, bool is_written) {
    const Word32 pointer = operand - 1;
    if (addressed_ != operand) {
        check(Code::address_pointer, no_location, materialised_value_of(pointer));
        values_.release(memory_location);
        // A pointer outside the registers could be changed by a store through itself, so it is not reused.
        addressed_ = pointer < info_.register_end ? operand : no_operand;
        is_checked_writable_ = false;
    }
    if (is_written && !std::exchange(is_checked_writable_, true)) {
        values_.materialise_all();
        check(Code::check_writable, no_location, {});
    }
    return memory_location;
}

/// The register that the next instruction clears, if no exit or branch comes before that.
Location FunctionLowering::dead_location() const {
    if (instruction_->branches() || index_ + 1 == function_.instructions.size()) {
        return no_location;
    }
    const Instruction& next = instruction_[1];
    const bool clears = next.pc == instruction_->next_pc() && next.source == next.target && !next.is_label &&
                        !spec_.is_indirect(next.target) && !spec_.is_indirect(next.branch) &&
                        next.target < info_.register_end && next.target != info_.vector;
    const bool is_checked = info_.is_variable(next.pc) || info_.is_variable(next.pc + word_bytes) ||
                            info_.is_variable(next.pc + 2 * word_bytes);
    return clears && !is_checked ? static_cast<Location>(next.target / word_bytes) : no_location;
}

/// Returns the target, or `no_location` if the instruction clears a word that is always 0.
Location FunctionLowering::subtract() {
    const Instruction& instruction = *instruction_;
    if (is_constant(instruction.target)) {
        folded(instruction.target);
        return no_location;
    }
    const bool clears = instruction.source == instruction.target;
    const bool by_constant = !clears && is_constant(instruction.source);
    const Sum amount = by_constant ? folded(instruction.source) : Sum{};
    Location source = clears || by_constant ? no_location : location_of(instruction.source, false);
    if (instruction.target == info_.vector) {
        return write_vector(source, amount);
    }
    if (source == memory_location &&
        (spec_.is_indirect(instruction.target) || instruction.target >= info_.register_end)) {
        values_.set(source = scratch_location, values_[memory_location]);
    }
    const Location target = location_of(instruction.target, true);
    if (source != no_location) {
        values_.subtract(source, target, dead_location());
    } else {
        const Sum old = values_[target];
        values_.set(target, clears ? Sum{} : Sum{old.constant - amount.constant, old.base, old.negated});
    }
    addressed_ = addressed_ == instruction.target + 1 ? no_operand : addressed_;
    return target;
}

Location FunctionLowering::write_vector(Location source, Sum amount) {
    const auto vector = static_cast<Location>(instruction_->target / word_bytes);
    values_.set(scratch_location,
                instruction_->source == instruction_->target ? Sum{} : Sum{-amount.constant, vector});
    if (source != no_location) {
        values_.subtract(source, scratch_location, no_location);
    }
    flush();
    check(Code::write_vector, vector, {});
    values_.release(scratch_location);
    addressed_ = addressed_ == instruction_->target + 1 ? no_operand : addressed_;
    return vector;
}

void FunctionLowering::count(const Sum& result) {
    const Instruction& instruction = *instruction_;
    const unsigned clocks = info_.memory.ram.clocks;
    const Timing timing =
        Timing::uniform(3, clocks, clocks, spec_.is_indirect(instruction.target),
                        spec_.is_indirect(instruction.source) + spec_.is_indirect(instruction.branch));
    pending_.cost += counter_cost(timing.clocks(instruction.source == instruction.target));
    if (info_.counts_positives && result.is_constant()) {
        pending_.positives += static_cast<std::int32_t>(result.constant) > 0 ? 1 : 0;
    } else if (info_.counts_positives) {
        // A copy computes both x and -x, which are cheaper to count together.
        MicroOp& last = function_.ops.back();
        if (last.code == Code::count_positive &&
            last.value == Sum{-result.constant, result.base, !result.negated}) {
            last.code = Code::count_positive_pair;
        } else {
            add({Code::count_positive, no_location, result});
        }
    }
}

void FunctionLowering::lower_branch(Location target, const Sum& result) {
    // Keeps a cost within a signed 32-bit number.
    constexpr Word32 max_pending_cost = 1 << 30;
    if (instruction_->branches() &&
        (!result.is_constant() || static_cast<std::int32_t>(result.constant) <= 0)) {
        flush();
        add({Code::branch, result.is_constant() ? no_location : target, {}, index_});
    } else if (pending_.cost >= max_pending_cost) {
        flush();
    }
}

} // namespace

void lower_function(const TargetInfo& info, Function& function) {
    function.ops.clear();
    function.side_exits.clear();
    function.dependencies.clear();
    FunctionLowering(info, function).write();
}

} // namespace minuend::subleq::jit::baseline
