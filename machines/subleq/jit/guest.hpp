#pragma once

#include "machines/subleq/interp/plain_memory.hpp"
#include "machines/subleq/jit/options.hpp"

#include <cstdint>
#include <vector>

namespace minuend::subleq::jit {

/// The JIT runs words of at most 32 bits, so this holds any guest address or value.
using Cell = std::uint32_t;

/// What is known of one guest word.
namespace mark {
inline constexpr std::uint8_t relied = 1;   ///< a translation holds its value, as code or as a constant
inline constexpr std::uint8_t variable = 2; ///< translations may write it freely, so none may rely on it
inline constexpr std::uint8_t struck = 4;   ///< a store through a pointer has broken a reliance on it once
inline constexpr std::uint8_t pinned = 8;   ///< native code keeps it in a host register
inline constexpr std::uint8_t device = 16;  ///< a device watches it
inline constexpr std::uint8_t proven = 32;  ///< as code, it has outgrown its draft
inline constexpr std::uint8_t tripped = 64; ///< as code, it has seemed warm once
} // namespace mark

/// Native code keeps both counts in one register: the instructions left in its budget above this bit,
/// and below it the clocks that were spent beyond `base_clocks` an instruction.
inline constexpr unsigned count_shift = 22;
inline constexpr unsigned base_clocks = 5;
/// The most instructions that one stay in native code may take.
inline constexpr std::uint64_t max_budget = 1 << 20;

/// What an instruction takes from the counter register.
inline Cell cost_of(unsigned clocks) {
    return (1 << count_shift) + base_clocks - clocks;
}

inline constexpr unsigned register_words = 128;

/// A stretch of words that a computed address may name.
struct Reach {
    Cell base = 0;
    Cell words = 0;
};

/// The machine as the translator sees it. Every translation in the cache assumes all of this but `marks`.
struct Guest {
    Guest(const SubleqMachine& from, const Options& with);

    std::uint64_t index(Address address) const { return address >> spec.shape.address_shift; }
    bool is_aligned(Address address) const { return (address & (spec.stride() - 1)) == 0; }
    /// `address` must be below `end`.
    std::uint8_t& marks_of(Address address) const { return marks.data()[index(address)]; }
    bool is_variable(Address address) const { return (marks_of(address) & mark::variable) != 0; }
    /// Whether native code can name the word directly.
    bool is_near_ram(Address address) const;
    /// Whether no computed address can reach the word without failing its guard.
    bool is_private(Address address) const;
    /// The marks that keep a word from being reached through a computed address.
    std::uint8_t marks_that_bar(bool writing) const {
        const std::uint8_t apart = writing || register_end == 0 ? mark::pinned | mark::device : 0;
        return apart | (writing ? mark::relied : 0);
    }
    /// False while the first access to the word is still to be counted.
    bool is_touched(Address address) const { return touched == nullptr || touched[index(address)] != 0; }
    /// Whether a jump seems to be a call: it goes far, with an address at hand that lies just past `next`,
    /// or past a few constants there.
    bool is_return_address(Cell address, Cell next, Cell destination) const {
        constexpr Address distance_words = 8;
        return is_aligned(address) && index(address - next) <= distance_words &&
               index(destination - next) > distance_words;
    }
    /// With no pointers, a guest's calls cannot be told from its other jumps.
    bool predicts_returns() const { return options.returns && spec.indirect; }
    Cell value_at(const Span& span, Address address) const;
    std::optional<unsigned> pin_of(Cell word) const;
    void set_pins(std::vector<Cell> words);

    const SubleqMachine& machine;
    const Spec& spec;
    const Options& options;
    PlainMemory memory;
    Address end = 0; ///< of all storage
    Address vector = unlimited;
    const std::uint8_t* touched = nullptr;

    /// In a large memory the first words are taken to be registers. Only they are pinned, and computed
    /// addresses stay out of them, so that a load needs a range check and no look at the marks.
    Cell register_end = 0;
    Reach data;
    Reach code;

    std::vector<Cell> pins;
    bool counts_positives = false; ///< for a timer that counts only positive results
    Memory marks;
};

} // namespace minuend::subleq::jit
