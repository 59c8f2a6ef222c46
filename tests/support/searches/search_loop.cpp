#include "tests/support/searches/routines.hpp"

namespace minuend::test {

namespace {

/// The loop shifts `a` left, and looks at the bit that is about to leave it.
class LoopWriter {
public:
    LoopWriter(SubleqWriter& out, Choices& choices, Operand exit)
        : out_(out), choices_(choices), exit_(std::move(exit)) {}

    Routine write();

private:
    enum class Action : std::uint8_t { multiply, collect, count, reverse, divide };

    void take_bit();
    void try_divisor();
    void write_flaw_in_turn(unsigned turn);

    SubleqWriter& out_;
    Choices& choices_;
    Operand exit_;
    unsigned word_bits_ = out_.sign_bit() + 1;
    Action action_ = static_cast<Action>(choices_.below(5));
    /// With a single test, 0 is taken for a negative word.
    bool tests_exactly_ = !choices_.one_in(3);
    unsigned turns_ = choices_.one_in(2) ? word_bits_ : 1 + static_cast<unsigned>(choices_.below(word_bits_));
    bool has_flaw_ = choices_.one_in(2);
    unsigned flawed_turn_ = static_cast<unsigned>(choices_.below(turns_));
};

/// `count` rises from 1 - `turns_` to 0.
void LoopWriter::write_flaw_in_turn(unsigned turn) {
    const Operand other_turn = out_.new_label();
    const Operand this_turn = out_.new_label();
    out_.copy("count", "t");
    out_.add_constant("t", turns_ - turn, other_turn);
    out_.subtract(out_.constant(1), "t", this_turn);
    out_.jump(other_turn);
    out_.bind(this_turn);
    write_flaw(out_, choices_, exit_);
    out_.bind(other_turn);
}

void LoopWriter::take_bit() {
    const Operand done = out_.new_label();
    if (tests_exactly_) {
        out_.branch_if_not_negative("a", done);
    } else {
        const Operand is_one = out_.new_label();
        out_.subtract("nil", "a", is_one);
        out_.jump(done);
        out_.bind(is_one);
    }
    if (action_ == Action::multiply || action_ == Action::reverse) {
        out_.subtract("factor", "sum");
    } else {
        out_.add_constant(action_ == Action::divide ? "remainder" : "sum", 1);
    }
    if (has_flaw_) {
        write_flaw_in_turn(flawed_turn_);
    }
    out_.bind(done);
}

void LoopWriter::try_divisor() {
    const Operand fits = out_.new_label();
    const Operand done = out_.new_label();
    out_.copy("b", "t");
    out_.subtract("remainder", "t", fits);
    out_.jump(done);
    out_.bind(fits);
    out_.subtract("b", "remainder");
    out_.add_constant("sum", 1);
    out_.bind(done);
}

Routine LoopWriter::write() {
    out_.comment("A loop over the top " + std::to_string(turns_) + " bits");
    out_.clear("sum");
    out_.clear("remainder");
    action_ == Action::reverse ? out_.set("factor", ~Word{0}) : out_.copy_negated("b", "factor");
    out_.set("count", Word{1} - turns_);

    const Operand head = out_.new_label();
    out_.bind(head);
    if (action_ != Action::count && action_ != Action::reverse) {
        out_.twice("sum");
    }
    if (action_ == Action::divide) {
        out_.twice("remainder");
    }
    take_bit();
    out_.twice("a");
    if (action_ == Action::divide) {
        try_divisor();
    } else if (action_ == Action::reverse) {
        out_.twice("factor");
    }
    if (choices_.one_in(4)) { // It ends when nothing is left of the word.
        const Operand more = out_.new_label();
        out_.copy_negated("a", "t");
        out_.add_constant("t", 1, more);
        out_.subtract(out_.constant(1), "t", exit_);
        out_.bind(more);
    }
    out_.add_constant("count", 1, head);
    out_.jump(exit_);

    Routine routine{{word_bits_, 1 + static_cast<unsigned>(choices_.below(word_bits_))}};
    if (has_flaw_) {
        routine.reach_flaw.push_back({Word{1} << (out_.sign_bit() - flawed_turn_), 3});
    }
    return routine;
}

} // namespace

Routine write_search_loop(SubleqWriter& out, Choices& choices, const Operand& exit) {
    return LoopWriter(out, choices, exit).write();
}

} // namespace minuend::test
