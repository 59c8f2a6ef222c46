#pragma once

#include "machines/subleq/jit/ir/ir.hpp"

namespace minuend::subleq::jit {

/// `factor` times an unknown value, plus `constant`. Hints with the same `symbol` share that value.
struct Hint {
    std::uint64_t symbol = 0;
    Word32 factor = 0;
    Word32 constant = 0;

    bool is_constant() const { return factor == 0; }
    bool operator==(const Hint&) const = default;
};

/// What one path through a region leaves in the words: constants, and copies of each other. Another path may
/// leave something else, so code that relies on a hint must check it.
class Hints {
public:
    /// The word that jumps clear is probably 0 after a jump, and wherever the guest is found to have it at 0.
    static Hints at_entry(const TargetInfo& info, Word32 pc);

    Hint of(Word32 word) const;
    /// The hint for `word` with the value of `base` as the unknown, if it is constant or a copy of that.
    std::optional<Hint> relative_to(Word32 word, Word32 base) const;
    void set(Word32 word, const Hint& hint);
    /// Makes the word itself an unknown value, and restates the hints of its copies.
    void make_base(Word32 word);
    void forget_constants_but_zero();
    bool is_written(Word32 word) const { return of(word) != Hint{word, 1}; }
    /// Updates the hints for the block's writes.
    void apply(const Block& block);

    /// `a + factor * b`. Two different unknowns add up to a new one.
    Hint add(const Hint& a, const Hint& b, Word32 factor);

private:
    Hint unknown() { return {next_symbol_++, 1}; }

    std::vector<std::pair<Word32, Hint>> written_;
    /// A word that has not been written has its address as its symbol.
    std::uint64_t next_symbol_ = std::uint64_t{1} << 32;
};

} // namespace minuend::subleq::jit
