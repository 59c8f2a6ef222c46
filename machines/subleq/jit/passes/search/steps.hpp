#pragma once

#include "machines/subleq/jit/ir/ir.hpp"

#include <unordered_map>

namespace minuend::subleq::jit {

/// Decodes the code of one bit search: instructions that use no pointer and no device. It numbers the words
/// that they use, and calls such a number a slot.
class StepDecoder {
public:
    static constexpr unsigned max_words = 13;
    static constexpr unsigned no_slot = max_words;

    struct Step {
        bool is_usable = false;
        bool branches = false;
        unsigned number = 0; ///< among the steps decoded
        unsigned written = no_slot;
        unsigned returns_through = no_slot; ///< the word that holds the address that it jumps to
        Linear result;                      ///< over slots
        Word32 taken = 0;
        Word32 untaken = 0;
        Word32 cost = 0;
    };

    explicit StepDecoder(const TargetInfo& with) : info(with) {}

    const Step& at(Word32 pc);
    /// The guest word in each slot.
    const std::vector<Word32>& words() const { return words_; }
    bool is_written(unsigned slot) const { return (written_ >> slot & 1) != 0; }
    /// Whether some jump clears the word. Guests keep such a word at 0 between routines.
    bool is_cleared_by_jump(unsigned slot) const { return (cleared_by_jumps_ >> slot & 1) != 0; }
    /// The words whose present values the steps assume.
    const std::vector<Word32>& dependencies() const { return dependencies_; }
    unsigned steps_decoded() const { return static_cast<unsigned>(steps_.size()); }

    const TargetInfo& info;
    unsigned steps_taken = 0; ///< by all walks, for the compile budget

private:
    Step decode(Word32 pc);
    unsigned slot_of(Word32 word);

    std::vector<Word32> dependencies_;
    std::vector<Word32> words_;
    unsigned written_ = 0;
    unsigned cleared_by_jumps_ = 0;
    std::unordered_map<Word32, Step> steps_;
};

} // namespace minuend::subleq::jit
