#pragma once

#include "machines/subleq/interp/plain_memory.hpp"

namespace minuend::subleq::jit {

/// A guest address or value. The JIT runs words of at most 32 bits.
using Word32 = std::uint32_t;

/// The words that an address computed at run time may name. Translated code turns such an address into an
/// index from `base`, which is huge if the address is not aligned.
struct AddressRange {
    Word32 base = 0;
    Word32 words = 0;
};

/// Consecutive indices of an AddressRange.
struct IndexRange {
    Word32 first = 0;
    Word32 words = 0;
};

/// The memory that translated code can reach through a pointer: one range, which is made of banks and the
/// gaps between them. With a single RAM there is one bank, and a pointer needs only the check of the range.
struct BankMap : AddressRange {
    /// Each bank lengthens every access through a pointer, so the smallest beyond these are left to the
    /// interpreter.
    static constexpr std::size_t max_banks = 8;

    struct Bank : IndexRange {
        std::uintptr_t origin =
            0; ///< the host address that index 0 would have, if the bank reached down to it
        unsigned clocks = 1;
        bool writable = false;
    };

    BankMap() = default;
    /// The banks are the spans of `memory`, less the `excluded` ones.
    BankMap(const PlainMemory& memory, const BusShape& shape, const std::vector<Span>& excluded);

    /// The parts of the range that are in no bank for which `is_usable` holds.
    template <typename Predicate>
    std::vector<IndexRange> gaps(Predicate is_usable) const {
        std::vector<IndexRange> found;
        Word32 next = 0;
        for (const Bank& bank : banks) {
            if (is_usable(bank)) {
                found.push_back({next, bank.first - next});
                next = bank.first + bank.words;
            }
        }
        found.push_back({next, words - next});
        std::erase_if(found, [](const IndexRange& gap) { return gap.words == 0; });
        return found;
    }

    std::vector<Bank> banks;    ///< in order of index; never empty
    bool is_in_main_ram = true; ///< every bank is, so all have one origin
    std::vector<IndexRange> read_gaps;
    std::vector<IndexRange> write_gaps;
};

} // namespace minuend::subleq::jit
