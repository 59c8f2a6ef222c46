#pragma once

#include "tests/support/searches/routines.hpp"

#include <optional>

namespace minuend::test {

/// The shape of an unrolled search.
struct SearchPlan {
    /// What becomes of a word when a test subtracts too much from it.
    enum class Style : std::uint8_t { non_restoring, restoring, tests_a_copy };
    enum class Action : std::uint8_t {
        weights,       ///< each sum gains a constant for each bit
        horner,        ///< the sum doubles, and gains `factor` for a 1
        collect,       ///< the same, but it gains 1
        add_factor,    ///< the sum gains `factor` for a 1
        double_factor, ///< the same, and `factor` doubles
        divide,        ///< the bits are shifted into `remainder`; the sums take the quotient's
    };
    enum class Sign : std::uint8_t { ignored, top_bit, magnitude };

    /// A word whose bits are tested.
    struct Selector {
        Operand argument;
        Operand word; ///< the argument itself, or a copy
        bool is_negated = false;
        Style style = Style::non_restoring;
        /// Whether its 1 is added by an instruction, or as a part of the first test's constant.
        bool adds_bias_first = false;
        /// Without a bias, a test finds the bits of the word less 1.
        bool is_biased = true;
        Sign sign = Sign::ignored;
    };

    struct Sum {
        Operand word;
        std::array<Word, 32> weights{};
        std::optional<Word> start; ///< without one, it keeps its old value
    };

    /// One test. The tests of a digit are followed by one action.
    struct Step {
        static constexpr unsigned trial = 2;

        unsigned selector = 0; ///< or `trial`, for a division's trial subtraction
        unsigned bit = 0;
        unsigned digit_bits = 1;
        bool starts_digit = true;
        bool ends_digit = true;
    };

    /// It lies on the paths that agree with `outcomes` in the steps of `mask`, after the last of those.
    struct Flaw {
        enum class Kind : std::uint8_t { extra_code, wrong_weight, no_action, skips_a_step };

        Kind kind = Kind::extra_code;
        Word mask = 0;
        Word outcomes = 0;
    };

    unsigned top = 0;
    unsigned low = 0;
    std::vector<Selector> selectors;
    std::vector<Step> steps;
    Action action = Action::weights;
    std::vector<Sum> sums;
    /// Bit `2 * x + y` is the result for bits x and y of two selectors.
    unsigned truth_table = 0;
    bool acts_on_zeros = false;
    bool doubles_quotient = false; ///< in place of weights
    Style trial_style = Style::restoring;
    bool is_remainder_negated = false;

    bool skips_leading_zeros = false;
    bool restores_after_digit = false;
    unsigned zero_check_interval = 0;  ///< in bits; the search ends if nothing is left of the word
    unsigned short_entry_interval = 0; ///< in bits; small arguments enter the search late
    bool branches_on_sum = false; ///< an addition to the sum also jumps, as it does if the sum is negative
    unsigned copied_tails = 0;    ///< so many jumps are replaced by a copy of their target
    Flaw flaw;
    Routine routine;
};

SearchPlan random_search_plan(unsigned word_bits, Choices& choices);

} // namespace minuend::test
