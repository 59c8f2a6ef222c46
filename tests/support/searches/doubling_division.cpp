#include "tests/support/searches/routines.hpp"

#include <optional>

namespace minuend::test {

namespace {

Operand multiple(unsigned level) {
    return "multiple" + std::to_string(level);
}

/// Keeps each multiple of the divisor in a word of its own, and `remainder` 1 too high.
Routine write_unrolled_doubling(SubleqWriter& out, Choices& choices, const Operand& exit) {
    const auto below = [&](unsigned bound) { return static_cast<unsigned>(choices.below(bound)); };
    const unsigned levels = choices.one_in(2) ? out.sign_bit() : 4 + below(out.sign_bit() - 4);
    const bool subtracts_while_climbing = choices.one_in(2);
    const bool tests_a_copy = choices.one_in(2);
    const unsigned flawed_level = below(2 * levels); // Half have no flaw.
    out.comment("Division by doubling, with " + std::to_string(levels) + " levels");
    out.clear("sum");
    out.copy("a", "remainder");
    out.add_constant("remainder", 1);

    std::vector<Operand> descents(levels);
    for (unsigned level = 0; level < levels; ++level) {
        descents[level] = out.new_label();
        out.copy("b", multiple(level));
        if (subtracts_while_climbing) {
            const Operand too_large = out.new_label();
            const Operand fits = out.new_label();
            out.subtract("b", "remainder", too_large);
            out.add_constant("sum", Word{1} << level);
            out.jump(fits);
            out.bind(too_large);
            out.add("b", "remainder");
            out.jump(descents[level]);
            out.bind(fits);
        } else {
            out.copy("remainder", "t");
            out.subtract("b", "t", descents[level]);
        }
        out.twice("b");
    }
    for (unsigned level = levels; level-- > 0;) {
        const Operand too_large = tests_a_copy ? descents[level] : out.new_label();
        if (tests_a_copy) {
            out.copy("remainder", "t");
            out.subtract(multiple(level), "t", too_large);
        }
        out.subtract(multiple(level), "remainder", tests_a_copy ? Operand() : too_large);
        out.add_constant("sum", Word{1} << level);
        if (level == flawed_level) {
            write_flaw(out, choices, exit);
        }
        if (!tests_a_copy) {
            out.jump(descents[level]);
            out.bind(too_large);
            out.add(multiple(level), "remainder");
        }
        out.bind(descents[level]);
    }
    out.subtract(out.constant(1), "remainder");
    out.jump(exit);

    Routine routine{{out.sign_bit(), 1 + below(out.sign_bit())}};
    if (flawed_level < levels) {
        routine.reach_flaw.push_back({(Word{3} << flawed_level) - (subtracts_while_climbing ? 1 : 0), 1});
    }
    return routine;
}

/// Doubles the divisor afresh for each 1 of the quotient.
Routine write_doubling_loops(SubleqWriter& out, Choices& choices, const Operand& exit) {
    const Operand outer = out.new_label();
    const Operand inner = out.new_label();
    const Operand largest = out.new_label();
    out.comment("Division by doubling, in nested loops");
    out.clear("sum");
    out.subtract("nil", "b", exit);
    out.subtract("nil", "a", exit);
    out.copy("a", "remainder");
    out.bind(outer);
    out.copy("remainder", "t");
    out.add_constant("t", 1);
    out.subtract("b", "t", exit);
    out.copy("b", "factor");
    out.set("count", 1);
    out.bind(inner);
    out.subtract("factor", "t", largest);
    out.twice("factor");
    out.twice("count");
    out.jump(inner);
    out.bind(largest);
    out.subtract("factor", "remainder");
    out.add("count", "sum");
    out.jump(outer);
    return {{4 + static_cast<unsigned>(choices.below(10)), 4}};
}

} // namespace

Routine write_division_by_doubling(SubleqWriter& out, Choices& choices, const Operand& exit) {
    return (choices.one_in(4) ? write_doubling_loops : write_unrolled_doubling)(out, choices, exit);
}

} // namespace minuend::test
