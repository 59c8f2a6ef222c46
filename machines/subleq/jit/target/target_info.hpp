#pragma once

#include "machines/subleq/jit/options.hpp"
#include "machines/subleq/jit/target/bank_map.hpp"
#include "machines/subleq/jit/target/output_queue.hpp"
#include "machines/subleq/jit/target/word_flags.hpp"

#include <vector>

namespace minuend::subleq::jit {

// Translated code keeps two counts in one 64-bit register, the counter. The bits from `budget_shift` up hold
// the instructions left in the budget. The bits below hold the clocks spent beyond `base_clocks` an
// instruction.
inline constexpr unsigned budget_shift = 22;
inline constexpr unsigned base_clocks = 5;
/// The largest budget that translated code is given.
inline constexpr std::uint64_t max_budget = 1 << 20;

/// What an instruction of so many clocks subtracts from the counter.
inline Word32 counter_cost(std::uint64_t clocks) {
    return static_cast<Word32>((1 << budget_shift) + base_clocks - clocks);
}

/// In a large memory, this many words at the start of the main RAM are treated as the guest's registers.
inline constexpr unsigned register_words = 128;

/// The optional operations that a backend can emit.
struct HostFeatures {
    bool has_popcount = false;
    bool has_vectors = false; ///< for Op::Code::count_multiples
};

/// The guest machine as the compilers see it. Every translation assumes that only `flags` changes.
struct TargetInfo {
    /// `ram_offset_limit` is BackendInfo::max_ram_offset, and `main_ram` is passed to PlainMemory.
    TargetInfo(const SubleqMachine& from, const Options& with, std::uint64_t ram_offset_limit,
               Address main_ram = 0);

    /// The number of the word at an address.
    std::uint64_t index(Address address) const { return address >> spec.shape.address_shift; }
    bool is_aligned(Address address) const { return (address & (spec.stride() - 1)) == 0; }
    bool is_variable(Address address) const { return (flags[address] & WordFlags::variable) != 0; }
    /// The distance in bytes of a word of the main RAM from the start of its storage.
    std::uint64_t ram_offset(Address address) const {
        return index(address - memory.ram.base) * spec.shape.word_bytes();
    }
    bool is_ram(Address address) const {
        const Span* span = memory.span_at(address);
        return span != nullptr && span->writable;
    }
    bool is_among_registers(Address address) const {
        return address >= memory.ram.base && address < register_end;
    }
    /// Whether every computed address that names the word fails its guard, so that nothing can alias it.
    bool is_private(Address address) const {
        return is_among_registers(address) || (flags[address] & WordFlags::pinned) != 0;
    }
    /// The flags that make the guard of a computed address fail.
    std::uint8_t forbidden_flags(bool writing) const {
        const std::uint8_t special = writing || register_end == 0 ? WordFlags::pinned | WordFlags::device : 0;
        return special | (writing ? WordFlags::depended_on : 0);
    }
    /// False if the machine counts the words accessed and has yet to count this one, which only the CPU does.
    bool is_touched(Address address) const { return touched == nullptr || touched[index(address)] != 0; }
    /// Recognises a call: a far jump to `destination`, made while a word holds an `address` that is at, or a
    /// few words after, the `next` instruction.
    bool is_return_address(Word32 address, Word32 next, Word32 destination) const {
        constexpr Address distance_words = 8;
        return is_aligned(address) && index(address - next) <= distance_words &&
               index(destination - next) > distance_words;
    }
    /// Without indirect operands, calls cannot be told from other jumps.
    bool predicts_returns() const { return options.returns && spec.indirect; }
    /// `address` must be in storage.
    std::uint8_t* storage_of(Address address) const;
    Word32 value_at(const Span& span, Address address) const;
    /// The word's position in `pins`.
    std::optional<unsigned> pin_of(Word32 word) const;
    void set_pins(std::vector<Word32> words);

    const SubleqMachine& machine;
    const Spec& spec;
    const Options& options;
    std::uint64_t max_ram_offset;
    PlainMemory memory;
    Address end = 0;            ///< of all storage
    Address vector = unlimited; ///< the address of the timer's vector
    const std::uint8_t* touched = nullptr;

    /// The end of the guest's registers, or 0 in a small memory. Only registers are then pinned, and `data`
    /// excludes them and snooped words, so a load through a pointer needs no test of the flags.
    Address register_end = 0;
    BankMap data;      ///< for loads and stores
    AddressRange code; ///< for jumps

    std::vector<Word32> pins;      ///< the words that are kept in host registers
    bool counts_positives = false; ///< translations count positive results, for a timer that needs them
    HostFeatures host;
    WordFlags flags;
    OutputQueue output{machine, memory, options.output ? max_budget : 0};
};

} // namespace minuend::subleq::jit
