#pragma once

#include "machines/subleq/jit/ir/ir.hpp"

#include <array>
#include <unordered_map>

namespace minuend::subleq::jit {

/// The values from `low` to `low + width`, modulo 2^32.
struct Range {
    Word32 low = 0;
    Word32 width = ~Word32{0};

    Range joined(const Range& other) const;
    /// Whether all are positive, or none is; empty if they differ.
    std::optional<bool> sign() const;
};

/// An abstract interpreter for register-only code. It follows a path for inputs of which only ranges are
/// known.
class TreeWalker {
public:
    static constexpr unsigned max_words = 7;
    static constexpr unsigned max_instructions = 120;

    /// A factor for each word's value at the start of the walk, and last a constant.
    using Form = std::array<Word32, max_words + 1>;
    using Ranges = std::array<Range, max_words>;

    struct Walk {
        explicit Walk(Word32 from);

        Word32 pc;
        std::array<Form, max_words> words{};
        Word32 cost = 0;
        Word32 positives = 0;
        unsigned instructions = 0;
        unsigned branches = 0;
    };

    /// The next instruction of a walk.
    struct Next {
        Form result{};
        bool branches = false;
    };

    TreeWalker(const TargetInfo& info, std::vector<Word32>& dependencies)
        : info_(info), dependencies_(dependencies) {}

    /// Empty if the instruction is not register-only, or the walk has reached `max_instructions`.
    std::optional<Next> peek(const Walk& walk);
    /// Takes the instruction that peek() has just given.
    void advance(Walk& walk, const Next& next, bool is_positive);
    unsigned steps_taken() const { return steps_taken_; }

    /// The guest words that the forms are over.
    const std::vector<Word32>& words() const { return words_; }
    static Range range_of(const Form& form, const Ranges& ranges);
    /// The word of which a form is a multiple plus a constant, if there is just one.
    static std::optional<unsigned> sole_word(const Form& form);

private:
    struct Step {
        bool is_usable = false;
        bool branches = false;
        unsigned written = max_words;
        Linear result; ///< over indices of `words_`
        Word32 taken = 0;
        Word32 untaken = 0;
        Word32 cost = 0;
    };

    Step decode(Word32 pc);
    unsigned slot_of(Word32 word);

    const TargetInfo& info_;
    std::vector<Word32>& dependencies_;
    std::vector<Word32> words_;
    std::unordered_map<Word32, Step> steps_;
    const Step* peeked_ = nullptr;
    unsigned steps_taken_ = 0;
};

} // namespace minuend::subleq::jit
