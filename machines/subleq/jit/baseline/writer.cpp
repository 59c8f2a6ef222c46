#include "core/words.hpp"
#include "machines/subleq/jit/baseline/spots.hpp"

namespace minuend::subleq::jit::draft {

namespace {

class DraftWriter {
public:
    DraftWriter(const Guest& guest, Draft& draft)
        : guest_(guest), spec_(guest.spec), draft_(draft), spots_(draft.actions) {}

    void write();

private:
    using Code = Action::Code;
    static constexpr Cell unfocused = ~Cell{0};

    void add(const Action& action) { draft_.actions.push_back(action); }
    void check(Code code, Spot spot, Sum value);
    void pay();
    void start_label();
    void rely_on_code();
    bool is_constant(Cell operand) const {
        return !spec_.is_indirect(operand) && !guest_.is_variable(operand);
    }
    Sum folded(Cell word);
    Sum settled_value_of(Cell word);
    Spot spot_of(Cell operand, bool is_written);
    Spot spot_through(Cell operand, bool is_written);
    Spot doomed_spot() const;
    Spot subtract();
    Spot write_vector(Spot source, Sum amount);
    void count(const Sum& result);
    void follow(Spot target, const Sum& result);

    const Guest& guest_;
    const Spec& spec_;
    Draft& draft_;
    Spots spots_;
    const Step* step_ = nullptr;
    Cell index_ = 0;
    WayOut unpaid_;
    Cell relied_from_ = 0;   ///< the start of the code that is not yet in the draft's set
    Cell focus_ = unfocused; ///< an operand that means the word in focus
    bool focus_is_checked_ = false;
};

void DraftWriter::write() {
    const std::vector<Step>& steps = draft_.steps;
    relied_from_ = steps.front().pc;
    for (index_ = 0; index_ < steps.size(); ++index_) {
        step_ = &steps[index_];
        unpaid_.pc = step_->pc;
        if (step_->is_label) {
            start_label();
        }
        rely_on_code();
        if (spec_.is_indirect(step_->branch)) {
            check(Code::aim, no_spot, settled_value_of(step_->branch - 1));
        }
        const Spot target = subtract();
        const Sum result = target == no_spot ? Sum{} : spots_[target];
        count(result);
        follow(target, result);

        const bool is_last = index_ + 1 == steps.size();
        if (is_last || steps[index_ + 1].pc != step_->next_pc()) {
            draft_.relied.add_run(relied_from_ / word_bytes, step_->next_pc() / word_bytes);
            relied_from_ = is_last ? 0 : steps[index_ + 1].pc;
            if (step_->falls_through()) {
                pay();
                add({.code = Code::fall_out, .number = index_});
            }
        }
    }
}

/// All must be settled, and the step must have changed nothing yet.
void DraftWriter::check(Code code, Spot spot, Sum value) {
    std::vector<WayOut>& ways = draft_.ways_out;
    if (ways.empty() || ways.back().pc != unpaid_.pc || ways.back().cost != unpaid_.cost) {
        ways.push_back(unpaid_);
    }
    add({code, spot, value, static_cast<Cell>(ways.size() - 1)});
}

/// Brings the machine and the counts up to date.
void DraftWriter::pay() {
    spots_.settle_all();
    if (unpaid_.cost != 0) {
        add({Code::count, no_spot, {std::exchange(unpaid_.positives, 0)}, std::exchange(unpaid_.cost, 0)});
    }
}

void DraftWriter::start_label() {
    pay();
    spots_.forget_all();
    focus_ = unfocused;
    add({.code = Code::label, .number = index_});
}

/// A word of code that is a variable was most likely data once, and is compared on each pass.
void DraftWriter::rely_on_code() {
    constexpr std::uint32_t any_of_three = mark::variable * 0x010101;
    if ((load_cell<std::uint32_t>(&guest_.marks_of(step_->pc)) & any_of_three) == 0) [[likely]] {
        return;
    }
    for (Cell word = step_->pc; word < step_->next_pc(); word += word_bytes) {
        if (guest_.is_variable(word)) {
            draft_.relied.add_run(relied_from_ / word_bytes, word / word_bytes);
            relied_from_ = word + word_bytes;
            spots_.settle_all();
            check(Code::check_spot, spot_of(word, false), {guest_.value_at(guest_.memory.ram, word)});
        }
    }
}

Sum DraftWriter::folded(Cell word) {
    draft_.relied.add(word / word_bytes);
    return {load_cell<Cell>(guest_.memory.ram.storage + word)};
}

Sum DraftWriter::settled_value_of(Cell word) {
    spots_.settle_all();
    return is_constant(word) ? folded(word) : spots_[spot_of(word, false)];
}

/// The operand must not name a constant.
Spot DraftWriter::spot_of(Cell operand, bool is_written) {
    if (spec_.is_indirect(operand)) {
        return spot_through(operand, is_written);
    }
    if (operand < guest_.register_end) {
        return static_cast<Spot>(operand / word_bytes);
    }
    if (focus_ != operand) {
        spots_.release(focus_spot);
        add({.code = Code::focus_on, .number = focus_ = operand});
    }
    return focus_spot;
}

Spot DraftWriter::spot_through(Cell operand, bool is_written) {
    const Cell pointer = operand - 1;
    if (focus_ != operand) {
        check(Code::focus_through, no_spot, settled_value_of(pointer));
        spots_.release(focus_spot);
        // Any other pointer could be changed by a store through itself.
        focus_ = pointer < guest_.register_end ? operand : unfocused;
        focus_is_checked_ = false;
    }
    if (is_written && !std::exchange(focus_is_checked_, true)) {
        spots_.settle_all();
        check(Code::check_focus, no_spot, {});
    }
    return focus_spot;
}

/// The register that the next step clears, if nothing can see it before then.
Spot DraftWriter::doomed_spot() const {
    if (step_->branches() || index_ + 1 == draft_.steps.size()) {
        return no_spot;
    }
    const Step& next = step_[1];
    const bool clears = next.pc == step_->next_pc() && next.source == next.target && !next.is_label &&
                        !spec_.is_indirect(next.target) && !spec_.is_indirect(next.branch) &&
                        next.target < guest_.register_end && next.target != guest_.vector;
    const bool is_checked = guest_.is_variable(next.pc) || guest_.is_variable(next.pc + word_bytes) ||
                            guest_.is_variable(next.pc + 2 * word_bytes);
    return clears && !is_checked ? static_cast<Spot>(next.target / word_bytes) : no_spot;
}

/// Returns the target, or no spot for the clearing of a word that is always 0.
Spot DraftWriter::subtract() {
    const Step& step = *step_;
    if (is_constant(step.target)) {
        folded(step.target);
        return no_spot;
    }
    const bool clears = step.source == step.target;
    const bool by_constant = !clears && is_constant(step.source);
    const Sum amount = by_constant ? folded(step.source) : Sum{};
    Spot source = clears || by_constant ? no_spot : spot_of(step.source, false);
    if (step.target == guest_.vector) {
        return write_vector(source, amount);
    }
    if (source == focus_spot && (spec_.is_indirect(step.target) || step.target >= guest_.register_end)) {
        spots_.set(source = spare_spot, spots_[focus_spot]);
    }
    const Spot target = spot_of(step.target, true);
    if (source != no_spot) {
        spots_.subtract(source, target, doomed_spot());
    } else {
        const Sum old = spots_[target];
        spots_.set(target, clears ? Sum{} : Sum{old.constant - amount.constant, old.base, old.negated});
    }
    focus_ = focus_ == step.target + 1 ? unfocused : focus_;
    return target;
}

Spot DraftWriter::write_vector(Spot source, Sum amount) {
    const auto vector = static_cast<Spot>(step_->target / word_bytes);
    spots_.set(spare_spot, step_->source == step_->target ? Sum{} : Sum{-amount.constant, vector});
    if (source != no_spot) {
        spots_.subtract(source, spare_spot, no_spot);
    }
    pay();
    check(Code::arm, vector, {});
    spots_.release(spare_spot);
    focus_ = focus_ == step_->target + 1 ? unfocused : focus_;
    return vector;
}

void DraftWriter::count(const Sum& result) {
    const Step& step = *step_;
    const auto transfers_for = [&](Cell operand) { return spec_.is_indirect(operand) ? 2U : 1U; };
    const unsigned transfers = 3 + transfers_for(step.branch) + transfers_for(step.source) +
                               (step.source == step.target ? 0 : transfers_for(step.target));
    unpaid_.cost += cost_of(transfers * guest_.memory.ram.clocks);
    if (guest_.counts_positives && result.is_constant()) {
        unpaid_.positives += static_cast<std::int32_t>(result.constant) > 0 ? 1 : 0;
    } else if (guest_.counts_positives) {
        // A copy goes through a negation, and the two are cheaper to count together.
        Action& last = draft_.actions.back();
        if (last.code == Code::tally && last.value == Sum{-result.constant, result.base, !result.negated}) {
            last.code = Code::tally_both;
        } else {
            add({Code::tally, no_spot, result});
        }
    }
}

void DraftWriter::follow(Spot target, const Sum& result) {
    // The cost of a long run would not fit an instruction's constant.
    constexpr Cell most_unpaid = 1 << 30;
    if (step_->branches() && (!result.is_constant() || static_cast<std::int32_t>(result.constant) <= 0)) {
        pay();
        add({Code::branch, result.is_constant() ? no_spot : target, {}, index_});
    } else if (unpaid_.cost >= most_unpaid) {
        pay();
    }
}

} // namespace

void write_draft(const Guest& guest, Draft& draft) {
    draft.actions.clear();
    draft.ways_out.clear();
    draft.relied.clear();
    DraftWriter(guest, draft).write();
}

} // namespace minuend::subleq::jit::draft
