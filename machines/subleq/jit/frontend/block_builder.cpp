#include "machines/subleq/jit/frontend/block_builder.hpp"

#include "machines/subleq/cpu/timing.hpp"
#include "machines/subleq/jit/frontend/block_state.hpp"

#include <algorithm>

namespace minuend::subleq::jit {

namespace {

constexpr ValueId max_block_values = 40;

/// An operand's word, and the address that it gives once any pointer is followed.
struct Operand {
    Linear word;
    Linear address;
    bool is_literal = false;
    unsigned pointer_clocks = 0;
};

class BlockBuilder {
public:
    BlockBuilder(const TargetInfo& info, Word32 pc, std::vector<Word32>& dependencies)
        : info_(info), spec_(info.spec),
          dependencies_(dependencies), block_{pc, Values(spec_.shape.word_bits)},
          state_(info, block_, dependencies), pc_(pc) {}

    Block build(const BlockEnd& end);

private:
    bool try_instruction();
    bool evaluate();
    bool evaluate_simple(const Span& code);
    bool evaluate_output(const Span& code, const Operand& source, const Operand& target,
                         const Operand& branch);
    std::optional<Operand> operand(unsigned position);
    bool should_specialise(unsigned position, Word32 word) const;
    bool check_branch(const Operand& branch);
    bool note_arming(const DataOperand& target, const Linear& old, const Linear& value);
    Linear extra_clocks(const DataOperand& operand);
    void count(const Operand& source, const Operand& target, const Linear& source_extra,
               const Linear& target_extra, const Timing& timing);
    void follow(const Operand& branch, const DataOperand& target, const Linear& value);
    Word32 next_pc() const { return pc_ + static_cast<Word32>(spec_.length()); }

    const TargetInfo& info_;
    const Spec& spec_;
    std::vector<Word32>& dependencies_;
    Block block_;
    BlockState state_;
    Word32 pc_;
    bool jumped_ = false;
    bool ended_ = false;
};

Block BlockBuilder::build(const BlockEnd& end) {
    std::vector<Word32> jump_targets;
    while (try_instruction() && !ended_ && block_.instructions < end.instructions &&
           block_.values.size() < max_block_values && pc_ != block_.pc && pc_ != end.before) {
        if (jumped_) {
            if (block_.returns_to || end.at_jump_to(pc_) || std::ranges::count(jump_targets, pc_) != 0) {
                break;
            }
            jump_targets.push_back(pc_);
        }
    }
    if (!ended_) {
        block_.exit.taken.pc = pc_;
    }
    std::erase_if(block_.writes,
                  [&](const Write& write) { return block_.values.is_input(write.value, write.word); });
    return std::move(block_);
}

/// Adds the instruction at `pc_` to the block, or leaves the block as it was.
bool BlockBuilder::try_instruction() {
    const std::size_t guards = block_.guards.size();
    const std::size_t dependencies = dependencies_.size();
    const ValueId values = block_.values.size();
    state_.set_pc(pc_);
    if (evaluate()) {
        return true;
    }
    block_.guards.resize(guards);
    dependencies_.resize(dependencies);
    block_.values.truncate(values);
    if (block_.instructions == 0) {
        block_.arming.reset();
    }
    return false;
}

/// Whether to assume, under a guard, that an operand word which is a variable keeps its present value.
/// Otherwise it is a computed address, whose guard these values would always fail. Code that has pointers
/// seldom patches itself, so the word was probably data in an earlier program.
bool BlockBuilder::should_specialise(unsigned position, Word32 word) const {
    return spec_.indirect && (spec_.is_indirect(word) || info_.is_among_registers(word) ||
                              (position == spec_.branch && word == next_pc()));
}

std::optional<Operand> BlockBuilder::operand(unsigned position) {
    const Address at = Address{pc_} + position * spec_.stride();
    std::optional<Linear> word = state_.read_static(at, true);
    if (!word) {
        return std::nullopt;
    }
    const bool is_literal = !info_.is_variable(at);
    if (!word->is_constant()) {
        const Word32 present = info_.value_at(*info_.memory.span_at(at), at);
        if (!should_specialise(position, present)) {
            return Operand{*word, *word};
        }
        state_.require({Guard::Kind::equals, *word, present});
        word = constant(present);
    }
    const Word32 raw = block_.values.word_of(word->constant);
    if (!spec_.is_indirect(raw)) {
        return Operand{constant(raw), constant(raw), is_literal};
    }
    const bool rounds_up = spec_.round(raw) != raw - 1;
    const std::optional<Linear> pointer =
        rounds_up ? std::nullopt : state_.read_static(raw - 1, info_.options.fold);
    if (!pointer) {
        return std::nullopt;
    }
    return Operand{constant(raw), *pointer, false, info_.memory.span_at(raw - 1)->clocks};
}

bool BlockBuilder::check_branch(const Operand& branch) {
    if (!branch.address.is_constant()) {
        state_.require({Guard::Kind::jumpable, branch.address});
        return true;
    }
    const Word32 address = block_.values.word_of(branch.address.constant);
    return info_.is_aligned(address) && (address != 0 || !spec_.halts_on_zero_branch);
}

/// A write of the timer's vector must start a block, where the counts are up to date.
bool BlockBuilder::note_arming(const DataOperand& target, const Linear& old, const Linear& value) {
    if (!target.is_static || target.address.constant != info_.vector) {
        return true;
    }
    if (block_.instructions != 0) {
        return false;
    }
    Values& values = block_.values;
    // Made first, so that its number does not depend on the order in which arguments are evaluated.
    const Linear is_disarmed = values.make({Value::Kind::at_most, 0, value});
    block_.arming = values.subtract(values.make({Value::Kind::at_most, 0, old}), is_disarmed);
    if (value != constant(0)) {
        state_.require({Guard::Kind::may_arm, value});
    }
    return true;
}

/// The fast path, for four instructions in five: constant operands, register to register, and no branch.
bool BlockBuilder::evaluate_simple(const Span& code) {
    std::array<Word32, 3> words{};
    for (unsigned position = 0; position < words.size(); ++position) {
        const Address at = pc_ + position * spec_.stride();
        if (info_.is_variable(at) || !info_.is_touched(at)) {
            return false;
        }
        words[position] = info_.value_at(code, at);
    }
    const Word32 source = words[spec_.source];
    const Word32 target = words[spec_.target];
    if (words[spec_.branch] != next_pc() || !state_.is_register(source) || !state_.is_register(target)) {
        return false;
    }
    for (unsigned position = 0; position < words.size(); ++position) {
        dependencies_.push_back(static_cast<Word32>(pc_ + position * spec_.stride()));
    }
    const Linear& value = state_.subtract_registers(source, target);
    if (info_.counts_positives) {
        block_.count_positive(value, 1);
    }
    ++block_.instructions;
    block_.cost.constant +=
        counter_cost(Timing::uniform(3, code.clocks, info_.memory.ram.clocks).clocks(source == target));
    jumped_ = false;
    pc_ = next_pc();
    return true;
}

bool BlockBuilder::evaluate() {
    const Span* code = info_.memory.span_at(pc_);
    const Address next = Address{pc_} + spec_.length();
    if (code == nullptr || !code->holds(next - 1) || next > spec_.address_mask() ||
        pc_ >= info_.machine.cpu().halt_boundary()) {
        return false;
    }
    if (evaluate_simple(*code)) {
        return true;
    }
    const std::optional<Operand> source = operand(spec_.source);
    const std::optional<Operand> target = operand(spec_.target);
    const std::optional<Operand> branch = operand(spec_.branch);
    if (!source || !target || !branch || !check_branch(*branch)) {
        return false;
    }
    if (target->address.is_constant() &&
        block_.values.word_of(target->address.constant) == info_.output.port()) {
        return evaluate_output(*code, *source, *target, *branch);
    }
    const std::optional<DataOperand> from = state_.resolve(source->address, source->is_literal);
    const std::optional<DataOperand> to = state_.resolve(target->address, target->is_literal);
    if (!from || !to || (to->is_static && info_.memory.is_snooped(to->address.constant)) ||
        (from->is_static && info_.memory.is_snooped(from->address.constant))) {
        return false;
    }
    const std::optional<Linear> subtrahend = state_.read(*from);
    // The old value is folded even under `no-fold`, so that clearing a constant 0 is seen to change nothing.
    const std::optional<Linear> old =
        to->is_static ? state_.read_static(to->address.constant, true) : state_.read(*to);
    if (!subtrahend || !old) {
        return false;
    }
    const Linear value =
        source->word == target->word ? constant(0) : block_.values.subtract(*old, *subtrahend);
    if (!note_arming(*to, *old, value) || !state_.write(*to, *old, value)) {
        return false;
    }

    const Linear source_extra = extra_clocks(*from);
    count(*source, *target, source_extra, extra_clocks(*to),
          {.fetches = 3 * code->clocks,
           .source = from->clocks,
           .target = to->clocks,
           .result = to->clocks,
           .target_pointer = target->pointer_clocks,
           .other_pointers = source->pointer_clocks + branch->pointer_clocks});
    if (info_.counts_positives) {
        block_.count_positive(value, 1);
    }
    follow(*branch, *to, value);
    return true;
}

/// For an instruction whose target is the port of the OutputQueue.
bool BlockBuilder::evaluate_output(const Span& code, const Operand& source, const Operand& target,
                                   const Operand& branch) {
    const OutputQueue& queue = info_.output;
    const std::optional<DataOperand> from = state_.resolve(source.address, source.is_literal);
    if (!from || (from->is_static && info_.memory.is_snooped(from->address.constant)) ||
        !info_.is_touched(queue.port())) {
        return false;
    }
    const std::optional<Linear> word = state_.read(*from);
    if (!word) {
        return false;
    }
    Values& values = block_.values;
    const Linear result = queue.is_io_port() ? *word : values.subtract(constant(0), *word);
    block_.outputs.push_back(result);
    ++block_.instructions;
    const Timing timing{.fetches = 3 * code.clocks,
                        .source = from->clocks,
                        .target = queue.is_io_port() ? 0 : queue.clocks(),
                        .result = queue.clocks(),
                        .target_pointer = target.pointer_clocks,
                        .other_pointers = source.pointer_clocks + branch.pointer_clocks};
    const Linear source_extra = extra_clocks(*from);
    block_.cost = values.subtract(block_.cost.plus(counter_cost(timing.clocks(false))), source_extra);
    if (queue.is_io_port()) { // Whether it branches does not depend on the value.
        follow(branch, {}, constant(spec_.io_branches ? 0 : 1));
        return true;
    }
    if (info_.counts_positives) {
        block_.count_positive(result, 1);
    }
    follow(branch, {}, result);
    return true;
}

/// What a transfer at a computed address takes beyond DataOperand::clocks, if the banks' wait states differ.
Linear BlockBuilder::extra_clocks(const DataOperand& operand) {
    const std::vector<BankMap::Bank>& banks = info_.data.banks;
    if (operand.address.is_constant()) {
        return {};
    }
    Linear extra = constant(banks.back().clocks - operand.clocks);
    for (std::size_t i = 1; i < banks.size(); ++i) {
        if (const Word32 difference = banks[i - 1].clocks - banks[i].clocks; difference != 0) {
            const auto last_below =
                static_cast<Word32>(info_.data.base + banks[i].first * spec_.stride() - 1);
            const Linear is_below = block_.values.make({Value::Kind::at_most, last_below, operand.address});
            extra = block_.values.add(extra, is_below, difference);
        }
    }
    return extra;
}

void BlockBuilder::count(const Operand& source, const Operand& target, const Linear& source_extra,
                         const Linear& target_extra, const Timing& timing) {
    Values& values = block_.values;
    ++block_.instructions;
    // `same` is 1 if the operand words are identical. They may be so at run time, unless one is a pointer or
    // names a private word.
    Linear same = constant(source.word == target.word ? 1 : 0);
    const bool are_constant = source.word.is_constant() && target.word.is_constant();
    const Operand& fixed = source.word.is_constant() ? source : target;
    if (!are_constant && (!fixed.word.is_constant() ||
                          (fixed.pointer_clocks == 0 && !info_.is_private(fixed.word.constant)))) {
        same = values.make({Value::Kind::at_most, 0, values.subtract(source.word, target.word)});
    }
    const Linear saving = target_extra.plus(static_cast<Word32>(timing.clocks(false) - timing.clocks(true)));
    block_.cost = values.add(block_.cost.plus(counter_cost(timing.clocks(false))),
                             values.make({Value::Kind::product, 0, same, saving}));
    block_.cost = values.subtract(block_.cost, values.add(source_extra, target_extra, 2));
}

void BlockBuilder::follow(const Operand& branch, const DataOperand& target, const Linear& value) {
    const Values& values = block_.values;
    const Word32 next = next_pc();
    const bool is_known = branch.address.is_constant();
    const Word32 destination = values.word_of(branch.address.constant);
    jumped_ = false;
    if ((is_known && destination == next) || (value.is_constant() && values.is_positive(value.constant))) {
        pc_ = next;
        return;
    }
    for (const Write& write : block_.writes) {
        const Word32 held = values.word_of(write.value.constant);
        if (value.is_constant() && write.value.is_constant() && (branch.is_literal || !is_known) &&
            info_.is_return_address(held, next, is_known ? destination : 0)) {
            block_.returns_to = held;
        }
    }
    if (is_known && value.is_constant()) {
        jumped_ = true;
        pc_ = destination;
        return;
    }
    ended_ = true;
    block_.exit = {.test = value.is_constant() ? Exit::Test::none : Exit::Test::not_positive,
                   .tested = value,
                   .taken = {destination},
                   .untaken = {next},
                   .computed = is_known ? std::nullopt : std::optional(branch.address),
                   .branch_pc = pc_,
                   .tested_word = target.is_static ? std::optional(target.address.constant) : std::nullopt};
}

} // namespace

Block build_block(const TargetInfo& info, Word32 pc, const BlockEnd& end, std::vector<Word32>& dependencies) {
    return BlockBuilder(info, pc, dependencies).build(end);
}

} // namespace minuend::subleq::jit
