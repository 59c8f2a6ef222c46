#pragma once

#include "tests/support/searches/writer.hpp"

// Random routines of the kinds that multiply, divide, shift and mask in a SUBLEQ runtime. They take their
// arguments in the words `a` and `b`. Only their shapes are realistic: a result need not mean anything.

namespace minuend::test {

/// The words that routines may change.
inline constexpr std::array routine_words{"a",      "b",     "sum",  "sum2", "held_a", "held_b", "remainder",
                                          "factor", "count", "flag", "t",    "junk",   "z"};
/// More of them, for a divisor's multiples: `multiple0` and so on.
inline constexpr unsigned multiple_words = 31;

using Arguments = std::array<Word, 2>;

/// What a routine's caller must know to exercise it.
struct Routine {
    std::array<unsigned, 2> argument_bits{}; ///< the widths that it expects
    /// Arguments that reach the one path on which it departs from its pattern, if there is one.
    std::vector<Arguments> reach_flaw;
};

/// Each of these writes one routine, which ends by jumping to `exit`.
/// A test for each bit or digit of one or two words, from the top down, with an action after each.
Routine write_unrolled_search(SubleqWriter& out, Choices& choices, const Operand& exit);
/// A loop that takes one bit in each turn.
Routine write_search_loop(SubleqWriter& out, Choices& choices, const Operand& exit);
/// Doubles the divisor until it passes the dividend, and then subtracts its multiples.
Routine write_division_by_doubling(SubleqWriter& out, Choices& choices, const Operand& exit);

/// An instruction or two that a routine's pattern does not have. It may read `drifting`, a word that the
/// caller changes now and then, and it may go to `exit`.
void write_flaw(SubleqWriter& out, Choices& choices, const Operand& exit);

} // namespace minuend::test
