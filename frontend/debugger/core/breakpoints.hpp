#pragma once

#include "frontend/debugger/core/expression.hpp"

#include <algorithm>

namespace minuend::debug {

/// A breakpoint or a watchpoint.
struct Breakpoint {
    enum class Kind : std::uint8_t { execute, change, read, write };
    static constexpr std::uint64_t max_words = 4096;

    Kind kind = Kind::execute;
    std::optional<CodeLocation> place; ///< if empty, a breakpoint is checked at every step
    std::uint64_t words = 1;           ///< how many are watched, starting at `place`
    const Register* watched = nullptr; ///< instead of a place
    Expression condition;              ///< may be empty
    bool enabled = true;
    bool is_temporary = false; ///< removed when the machine next stops
    unsigned number = 0;
    std::uint64_t hits = 0;
};

/// One triggering of a breakpoint.
struct Hit {
    unsigned number = 0;
    std::uint64_t step = 0;              ///< the step count when it was detected
    bool is_watch = false;               ///< if so, the step before `step` caused it
    std::optional<std::uint64_t> thread; ///< for Inspector::select()
    std::string text;
};

/// The debugger's breakpoints and watchpoints, and the checking of each step against them.
class BreakpointSet {
public:
    explicit BreakpointSet(Inspector& inspector) : inspector_(inspector) {}

    const std::vector<Breakpoint>& all() const { return breakpoints_; }
    const Breakpoint& add(Breakpoint breakpoint);
    // These throw Error if there is none with that number.
    Breakpoint& get(std::uint64_t number);
    void remove(unsigned number);
    void enable(unsigned number, bool enabled);
    void remove_temporary();
    void count_hit(unsigned number);
    /// Whether an execution breakpoint is at this bus address.
    bool has_breakpoint_at(Address address) const;
    std::string describe(const Breakpoint& breakpoint) const;

    bool any_enabled() const { return std::ranges::any_of(breakpoints_, &Breakpoint::enabled); }
    /// The addresses that can cause a hit. Null if every step must be checked.
    const AddressFilter* filter() const { return filter_.get(); }
    /// Saves the watched values for comparison. Call it after any steps that check() did not see.
    void capture_values();
    /// Appends the hits of the step just made, given its transfers and its address.
    void check(std::span<const Transfer> transfers, Address from, std::vector<Hit>& hits);

private:
    struct WatchedValue {
        std::vector<Word> words;
        std::string text; ///< of a register
    };

    void rebuild_filter();
    Address word_address(const Breakpoint& breakpoint, std::uint64_t index) const;
    std::string find_change(const Breakpoint& breakpoint, WatchedValue& seen) const;
    std::string find_access(const Breakpoint& breakpoint, std::span<const Transfer> transfers) const;

    Inspector& inspector_;
    std::vector<Breakpoint> breakpoints_;
    std::vector<WatchedValue> last_values_; ///< parallel to breakpoints_
    std::unique_ptr<AddressFilter> filter_;
    unsigned last_number_ = 0;
};

} // namespace minuend::debug
