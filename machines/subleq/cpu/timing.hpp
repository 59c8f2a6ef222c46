#pragma once

#include <cstdint>

namespace minuend::subleq {

/// The clocks of one subtraction, by the rule in docs/architecture.md#the-timing-rule. Cpu::tick() follows
/// that rule a transfer at a time; the fast engines use this sum. Each field is in clocks.
struct Timing {
    std::uint64_t fetches = 0;        ///< of all the operand words
    std::uint64_t source = 0;         ///< of reading the source
    std::uint64_t target = 0;         ///< of reading the target
    std::uint64_t result = 0;         ///< of writing the result
    std::uint64_t target_pointer = 0; ///< 0 for a direct target
    std::uint64_t other_pointers = 0;

    /// For an instruction whose data and pointers all lie in memory that takes `data` clocks a transfer.
    static constexpr Timing uniform(unsigned operands, std::uint64_t fetch, std::uint64_t data,
                                    bool target_is_indirect = false, unsigned other_pointers = 0) {
        return {operands * fetch, data, data, data, target_is_indirect ? data : 0, other_pointers * data};
    }

    /// `same_operands` says that the source and target words are identical, and so are resolved and read
    /// once.
    constexpr std::uint64_t clocks(bool same_operands) const {
        return fetches + other_pointers + source + (same_operands ? 0 : target_pointer + target) + result;
    }
};

} // namespace minuend::subleq
