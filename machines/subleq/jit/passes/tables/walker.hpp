#pragma once

#include "machines/subleq/jit/ir/ir.hpp"

#include <array>
#include <unordered_map>

namespace minuend::subleq::jit {

/// The values from `low` to `low + width`, modulo 2^32.
struct Range {
    Cell low = 0;
    Cell width = ~Cell{0};

    Range joined(const Range& other) const;
    /// Whether all are positive, or none is; empty if they differ.
    std::optional<bool> sign() const;
};

/// Follows register-only code for inputs of which only ranges are known, as far as those decide its branches.
class TreeWalker {
public:
    static constexpr unsigned max_words = 7;
    static constexpr unsigned max_instructions = 120;

    /// A factor for each word's value at the start of the walk, and last a constant.
    using Form = std::array<Cell, max_words + 1>;
    using Ranges = std::array<Range, max_words>;

    struct Walk {
        explicit Walk(Cell from);

        Cell pc;
        std::array<Form, max_words> words{};
        Cell cost = 0;
        Cell positives = 0;
        unsigned instructions = 0;
        unsigned branches = 0;
    };

    /// The next instruction of a walk.
    struct Next {
        Form result{};
        bool branches = false;
    };

    TreeWalker(const Guest& guest, std::vector<Cell>& relied) : guest_(guest), relied_(relied) {}

    /// Empty if the instruction is not register-only, or the walk has gone far enough.
    std::optional<Next> peek(const Walk& walk);
    /// Takes the instruction that peek() has just given.
    void advance(Walk& walk, const Next& next, bool is_positive);
    unsigned steps_taken() const { return steps_taken_; }

    /// The guest words that the forms are over.
    const std::vector<Cell>& words() const { return words_; }
    static Range range_of(const Form& form, const Ranges& ranges);
    /// The word of which a form is a multiple plus a constant, if there is just one.
    static std::optional<unsigned> sole_word(const Form& form);

private:
    struct Step {
        bool is_usable = false;
        bool branches = false;
        unsigned written = max_words;
        Linear result; ///< over indices of `words_`
        Cell taken = 0;
        Cell untaken = 0;
        Cell cost = 0;
    };

    Step decode(Cell pc);
    unsigned slot_of(Cell word);

    const Guest& guest_;
    std::vector<Cell>& relied_;
    std::vector<Cell> words_;
    std::unordered_map<Cell, Step> steps_;
    const Step* peeked_ = nullptr;
    unsigned steps_taken_ = 0;
};

} // namespace minuend::subleq::jit
