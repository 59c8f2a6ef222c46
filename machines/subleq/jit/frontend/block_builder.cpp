#include "machines/subleq/jit/frontend/block_builder.hpp"

#include "machines/subleq/jit/frontend/block_state.hpp"

#include <algorithm>

namespace minuend::subleq::jit {

namespace {

constexpr ValueId max_block_values = 40;

/// One operand, followed to the address that it means.
struct Operand {
    Linear word;
    Linear address;
    bool is_literal = false;
    unsigned pointer_clocks = 0;
};

class BlockBuilder {
public:
    BlockBuilder(const Guest& guest, Cell pc, std::vector<Cell>& relied)
        : guest_(guest), spec_(guest.spec), relied_(relied), block_{pc, Values(spec_.shape.word_bits)},
          state_(guest, block_, relied), pc_(pc) {}

    Block build(const BlockEnd& end);

private:
    bool try_instruction();
    bool evaluate();
    bool evaluate_plain(const Span& code);
    std::optional<Operand> operand(unsigned position);
    bool is_worth_fixing(unsigned position, Cell word) const;
    bool check_branch(const Operand& branch);
    bool note_arming(const Place& target, const Linear& old, const Linear& value);
    void count(const Operand& source, const Operand& target, unsigned clocks, unsigned target_clocks);
    void follow(const Operand& branch, const Place& target, const Linear& value);
    Cell next_pc() const { return pc_ + static_cast<Cell>(spec_.length()); }

    const Guest& guest_;
    const Spec& spec_;
    std::vector<Cell>& relied_;
    Block block_;
    BlockState state_;
    Cell pc_;
    bool jumped_ = false;
    bool ended_ = false;
};

Block BlockBuilder::build(const BlockEnd& end) {
    std::vector<Cell> jump_targets;
    while (try_instruction() && !ended_ && block_.instructions < end.instructions &&
           block_.values.size() < max_block_values && pc_ != block_.pc && pc_ != end.before) {
        if (jumped_) {
            if (block_.returns_to || end.at_jump_to(pc_) ||
                std::count(jump_targets.begin(), jump_targets.end(), pc_) != 0) {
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
    const std::size_t relied = relied_.size();
    const ValueId values = block_.values.size();
    state_.set_pc(pc_);
    if (evaluate()) {
        return true;
    }
    block_.guards.resize(guards);
    relied_.resize(relied);
    block_.values.truncate(values);
    if (block_.instructions == 0) {
        block_.arming.reset();
    }
    return false;
}

/// A variable operand is normally taken as a computed address. Code that has pointers has little need to
/// patch itself, so there the word was more likely data once; and these values no guard would let through.
bool BlockBuilder::is_worth_fixing(unsigned position, Cell word) const {
    return spec_.indirect && (spec_.is_indirect(word) || word < guest_.register_end ||
                              (position == spec_.branch && word == next_pc()));
}

std::optional<Operand> BlockBuilder::operand(unsigned position) {
    const Address at = Address{pc_} + position * spec_.stride();
    std::optional<Linear> word = state_.read_named(at, true);
    if (!word) {
        return std::nullopt;
    }
    const bool is_literal = !guest_.is_variable(at);
    if (!word->is_constant()) {
        const Cell present = guest_.value_at(guest_.memory.ram, at);
        if (!is_worth_fixing(position, present)) {
            return Operand{*word, *word};
        }
        state_.require({Guard::Kind::equals, *word, present});
        word = constant(present);
    }
    const Cell raw = block_.values.word_of(word->constant);
    if (!spec_.is_indirect(raw)) {
        return Operand{constant(raw), constant(raw), is_literal};
    }
    const bool rounds_up = spec_.round(raw) != raw - 1;
    const std::optional<Linear> pointer =
        rounds_up ? std::nullopt : state_.read_named(raw - 1, guest_.options.fold);
    if (!pointer) {
        return std::nullopt;
    }
    return Operand{constant(raw), *pointer, false, guest_.memory.span_at(raw - 1)->clocks};
}

bool BlockBuilder::check_branch(const Operand& branch) {
    if (!branch.address.is_constant()) {
        state_.require({Guard::Kind::jumpable, branch.address});
        return true;
    }
    const Cell address = block_.values.word_of(branch.address.constant);
    return guest_.is_aligned(address) && (address != 0 || !spec_.halts_on_zero_branch);
}

/// A write of the timer's vector starts a block, so that the counts up to it are at hand.
bool BlockBuilder::note_arming(const Place& target, const Linear& old, const Linear& value) {
    if (!target.is_named || target.address.constant != guest_.vector) {
        return true;
    }
    if (block_.instructions != 0) {
        return false;
    }
    Values& values = block_.values;
    block_.arming = values.subtract(values.make({Value::Kind::is_zero, 0, old}),
                                    values.make({Value::Kind::is_zero, 0, value}));
    if (value != constant(0)) {
        state_.require({Guard::Kind::may_arm, value});
    }
    return true;
}

/// A short cut for four instructions in five: fixed operands, from register to register, and no branch.
bool BlockBuilder::evaluate_plain(const Span& code) {
    std::array<Cell, 3> words{};
    for (unsigned position = 0; position < words.size(); ++position) {
        const Address at = pc_ + position * spec_.stride();
        if (guest_.is_variable(at) || !guest_.is_touched(at)) {
            return false;
        }
        words[position] = guest_.value_at(code, at);
    }
    const Cell source = words[spec_.source];
    const Cell target = words[spec_.target];
    if (words[spec_.branch] != next_pc() || !state_.is_register(source) || !state_.is_register(target)) {
        return false;
    }
    for (unsigned position = 0; position < words.size(); ++position) {
        relied_.push_back(static_cast<Cell>(pc_ + position * spec_.stride()));
    }
    const Linear& value = state_.subtract_registers(source, target);
    if (guest_.counts_positives) {
        block_.add_tally(value, 1);
    }
    ++block_.instructions;
    block_.cost.constant += cost_of(3 * code.clocks + (source == target ? 2 : 3) * guest_.memory.ram.clocks);
    jumped_ = false;
    pc_ = next_pc();
    return true;
}

bool BlockBuilder::evaluate() {
    const Span* code = guest_.memory.span_at(pc_);
    const Address next = Address{pc_} + spec_.length();
    if (code == nullptr || !code->holds(next - 1) || next > spec_.address_mask() ||
        pc_ >= guest_.machine.cpu().halt_boundary()) {
        return false;
    }
    if (evaluate_plain(*code)) {
        return true;
    }
    const std::optional<Operand> source = operand(spec_.source);
    const std::optional<Operand> target = operand(spec_.target);
    const std::optional<Operand> branch = operand(spec_.branch);
    if (!source || !target || !branch || !check_branch(*branch)) {
        return false;
    }
    const std::optional<Place> from = state_.place_at(source->address, source->is_literal);
    const std::optional<Place> to = state_.place_at(target->address, target->is_literal);
    if (!from || !to || (from->is_named && guest_.memory.snooped.holds(from->address.constant))) {
        return false;
    }
    const std::optional<Linear> subtrahend = state_.read(*from);
    // A target that is not a variable must be folded, or clearing it could not be seen to change nothing.
    const std::optional<Linear> old =
        to->is_named ? state_.read_named(to->address.constant, true) : state_.read(*to);
    if (!subtrahend || !old) {
        return false;
    }
    const Linear value =
        source->word == target->word ? constant(0) : block_.values.subtract(*old, *subtrahend);
    if (!note_arming(*to, *old, value) || !state_.write(*to, *old, value)) {
        return false;
    }

    count(*source, *target,
          3 * code->clocks + source->pointer_clocks + branch->pointer_clocks + from->clocks + to->clocks,
          target->pointer_clocks + to->clocks);
    if (guest_.counts_positives) {
        block_.add_tally(value, 1);
    }
    follow(*branch, *to, value);
    return true;
}

/// `target_clocks` are saved when the two data operands are the same word.
void BlockBuilder::count(const Operand& source, const Operand& target, unsigned clocks,
                         unsigned target_clocks) {
    Values& values = block_.values;
    ++block_.instructions;
    block_.cost.constant += cost_of(clocks + target_clocks);
    if (source.word.is_constant() && target.word.is_constant()) {
        block_.cost.constant += source.word == target.word ? target_clocks : 0;
        return;
    }
    // A guard keeps a computed address off the private words.
    const Operand& fixed = source.word.is_constant() ? source : target;
    if (!fixed.word.is_constant() || (fixed.pointer_clocks == 0 && !guest_.is_private(fixed.word.constant))) {
        const Linear same = values.make({Value::Kind::is_zero, 0, values.subtract(source.word, target.word)});
        block_.cost = values.add(block_.cost, same, target_clocks);
    }
}

void BlockBuilder::follow(const Operand& branch, const Place& target, const Linear& value) {
    const Values& values = block_.values;
    const Cell next = next_pc();
    const bool is_known = branch.address.is_constant();
    const Cell destination = values.word_of(branch.address.constant);
    jumped_ = false;
    if ((is_known && destination == next) || (value.is_constant() && values.is_positive(value.constant))) {
        pc_ = next;
        return;
    }
    for (const Write& write : block_.writes) {
        const Cell held = values.word_of(write.value.constant);
        if (value.is_constant() && write.value.is_constant() && (branch.is_literal || !is_known) &&
            guest_.is_return_address(held, next, is_known ? destination : 0)) {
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
                   .tested_word = target.is_named ? std::optional(target.address.constant) : std::nullopt};
}

} // namespace

Block build_block(const Guest& guest, Cell pc, const BlockEnd& end, std::vector<Cell>& relied) {
    return BlockBuilder(guest, pc, relied).build(end);
}

} // namespace minuend::subleq::jit
