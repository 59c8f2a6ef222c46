#pragma once

#include "machines/subleq/jit/baseline/outline.hpp"
#include "machines/subleq/jit/cache/word_set.hpp"

namespace minuend::subleq::jit::draft {

/// Where a value can be kept: a register word, by its index, or one of these.
using Spot = std::uint8_t;
inline constexpr Spot focus_spot = register_words; ///< the word of memory that was last put in focus
inline constexpr Spot spare_spot = focus_spot + 1; ///< no guest word
inline constexpr Spot no_spot = spare_spot + 1;

/// A constant, plus or minus what one spot holds.
struct Sum {
    Cell constant = 0;
    Spot base = no_spot;
    bool negated = false;

    bool is_constant() const { return base == no_spot; }
    bool operator==(const Sum&) const = default;
};

/// One to a few host instructions, for any host.
struct Action {
    enum class Code : std::uint8_t {
        assign,     ///< `spot` becomes `value`
        accumulate, ///< `spot` grows by `value`, which has no constant
        focus_on,   ///< the word at address `number`
        tally,      ///< the count of positives grows if `value` is positive
        tally_both, ///< or if its negation is
        count,      ///< the counter falls by `number`, and the positives grow by the constant `value`
        // These leave by way out `number`, unless...
        focus_through, ///< `value` is the address of plain RAM, which comes into focus
        check_focus,   ///< nothing relies on the word in focus
        check_spot,    ///< `spot` holds the constant `value`
        aim,           ///< `value` is an address that can be jumped to; it is kept for the next branch
        arm,           ///< the timer's vector, `spot`, may take the spare spot's value; it then does
        // These stand for step `number`.
        label,
        branch,   ///< if `spot` is not positive, or always if there is none
        fall_out, ///< goes to the next instruction, which is not in the draft
    };

    Code code = Code::assign;
    Spot spot = no_spot;
    Sum value;
    Cell number = 0;
};

/// Where the interpreter takes over after a failed check, and what has been run but not yet counted.
struct WayOut {
    Cell pc = 0;
    Cell cost = 0;
    Cell positives = 0;
};

/// A quick translation, made in one pass. It takes about a fifteenth of the time that a region does.
struct Draft {
    std::vector<Step> steps;
    std::vector<Action> actions;
    std::vector<WayOut> ways_out;
    WordSet relied;
};

/// Fills in the rest of a draft from its steps.
void write_draft(const Guest& guest, Draft& draft);

} // namespace minuend::subleq::jit::draft
