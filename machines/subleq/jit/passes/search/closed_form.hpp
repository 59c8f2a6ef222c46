#pragma once

#include "machines/subleq/jit/passes/search/effects.hpp"

namespace minuend::subleq::jit {

/// A function of the selectors' bits as a sum of masks and population counts.
class ClosedForm {
public:
    /// Empty if the diagram's polynomial in the bits is long.
    static std::optional<ClosedForm> of(const Diagrams& diagrams, const Diagram& diagram,
                                        std::span<const SelectorBit> order, bool may_count_bits);

    /// About how many host instructions it takes.
    unsigned operations() const;
    /// `words` has the value of each selector, less its `low`.
    Linear emit(Values& values, std::span<const Selector> selectors, std::span<const Linear> words) const;

private:
    /// `factor` times either the number of bits of a word under `mask`, or those bits shifted right until the
    /// mask's lowest is bit 0.
    struct Part {
        /// The word is the `and` of selector s shifted right by n, for each set bit 32 s + n.
        std::uint64_t operands = 0;
        Word32 mask = 0;
        Word32 factor = 0;
        bool counts_bits = false;
    };

    void add_parts(std::uint64_t operands, std::array<Word32, 32> weights, bool may_count_bits);

    Word32 constant_ = 0;
    std::vector<Part> parts_;
};

} // namespace minuend::subleq::jit
