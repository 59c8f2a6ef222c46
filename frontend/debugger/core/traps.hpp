#pragma once

#include "frontend/debugger/core/expression.hpp"

namespace minuend::debug {

/// A breakpoint or a watchpoint.
struct Trap {
    enum class Kind : std::uint8_t { arrival, change, read, write };
    static constexpr std::uint64_t max_words = 4096;

    Kind kind = Kind::arrival;
    std::optional<CodeLocation> place; ///< a breakpoint with none is tried at every step
    std::uint64_t words = 1;           ///< watched, from the place on
    const Register* watched = nullptr; ///< instead of a place
    Expression condition;              ///< may be empty
    bool enabled = true;
    bool is_temporary = false; ///< it goes when the machine next stops
    unsigned number = 0;
    std::uint64_t hits = 0;
};

struct Hit {
    unsigned number = 0;
    std::uint64_t step = 0;           ///< at which it was seen
    bool is_watch = false;            ///< the cause is the step before that
    std::optional<std::uint64_t> who; ///< for Inspector::select()
    std::string text;
};

class Traps {
public:
    explicit Traps(Inspector& inspector) : inspector_(inspector) {}

    const std::vector<Trap>& all() const { return traps_; }
    const Trap& add(Trap trap);
    /// These throw Error for a number that no trap has.
    void remove(unsigned number);
    void enable(unsigned number, bool enabled);
    void remove_temporary();
    void count(const Hit& hit);
    /// The breakpoint at an address on the bus, or null.
    const Trap* breakpoint_at(Address address) const;
    std::string describe(const Trap& trap) const;

    bool any_enabled() const;
    /// Null if every step has to be looked at.
    const AddressFilter* filter() const { return sieve_.get(); }
    /// Takes note of the watched values. Call it whenever the machine has moved unchecked.
    void prime();
    /// Call it after a step, with that step's transfers and the address that it ran from.
    void check(std::span<const Transfer> transfers, Address from, std::vector<Hit>& hits);

private:
    struct Seen {
        std::vector<Word> words;
        std::string text; ///< of a register
    };

    std::vector<Trap>::iterator numbered(unsigned number);
    void rebuild_sieve();
    Address word_address(const Trap& trap, std::uint64_t index) const;
    std::string find_change(const Trap& trap, Seen& seen) const;
    std::string find_access(const Trap& trap, std::span<const Transfer> transfers) const;

    Inspector& inspector_;
    std::vector<Trap> traps_;
    std::vector<Seen> seen_; ///< one for each trap
    std::unique_ptr<AddressFilter> sieve_;
    unsigned last_number_ = 0;
};

} // namespace minuend::debug
