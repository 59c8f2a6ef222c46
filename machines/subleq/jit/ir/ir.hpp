#pragma once

#include "machines/subleq/jit/ir/values.hpp"

#include <optional>
#include <string>
#include <vector>

namespace minuend::subleq::jit {

/// A condition that is checked at run time, before the block changes anything.
struct Guard {
    enum class Kind : std::uint8_t {
        readable, ///< `value` is an address in the data range, with no forbidden flags
        writable, ///< the same, with the flags that are forbidden for a store
        jumpable, ///< `value` is an aligned address in storage, and does not halt
        avoids,   ///< the readable address `value` is not `number`
        equals,   ///< the word `value` is `number`
        may_arm,  ///< the word `value` is 0, or the budget allows for the timer
    };

    Kind kind = Kind::readable;
    Linear value;
    Word32 number = 0;
    bool operator==(const Guard&) const = default;
};

/// A write of a variable whose address is known.
struct Write {
    Word32 word = 0;
    Linear value;
};

/// A write to a computed address.
struct Store {
    Linear address;
    Linear value;
};

/// Adds `weight` to the count of positive results if the word `value` is positive.
struct PositiveCount {
    Linear value;
    Word32 weight = 1;
};

/// Results that are all multiples of one value, as those of a shift to the left are.
struct Multiples {
    Linear base;
    std::vector<Word32> factors; ///< one for each result
};

/// Removes and returns each such set of at least `least` results.
std::vector<Multiples> take_multiples(std::vector<PositiveCount>& counts, std::size_t least);

using BlockId = std::uint32_t;
inline constexpr BlockId outside = ~BlockId{0};

/// A jump to a guest address, and the block for it unless that is `outside` the region.
struct Edge {
    Word32 pc = 0;
    BlockId block = outside;
    bool operator==(const Edge&) const = default;
};

/// How a block ends. It follows `taken`, unless there is a test and the test is false.
struct Exit {
    enum class Test : std::uint8_t {
        none,
        not_positive, ///< the word `tested`, as SUBLEQ branches
        below,        ///< `tested` < `bound`, as unsigned 32-bit numbers
    };

    Test test = Test::none;
    Linear tested;
    Word32 bound = 0;
    Edge taken;
    Edge untaken;
    std::optional<Linear> computed;    ///< an address to go to in place of `taken`
    Word32 branch_pc = 0;              ///< of the instruction whose branch this is
    std::optional<Word32> tested_word; ///< the guest word that holds `tested` once the block has run

    /// A computed jump that follows an edge if it goes to the `usual` address.
    static Exit predicted(const Linear& target, Word32 usual) {
        return {.test = Test::below,
                .tested = target.plus(-usual - 1),
                .bound = ~Word32{0},
                .untaken = {usual},
                .computed = target};
    }
};

/// The net effect of a straight run of instructions. Every form is over the values at the block's start. A
/// block is a transaction: all guards are checked before anything changes, so after a failed guard the
/// interpreter simply starts at the block's first instruction.
struct Block {
    Word32 pc = 0;
    Values values;
    std::vector<Guard> guards;
    std::vector<Write> writes;
    std::vector<Store> stores;
    std::vector<Linear> outputs; ///< added to the OutputQueue, in this order
    std::vector<PositiveCount> positive_counts;
    Linear known_positives;       ///< added to the count of positive results, as `positive_counts` are
    std::optional<Linear> arming; ///< 1, 0 or -1, as its first instruction arms or disarms the timer
    Linear cost;                  ///< what it subtracts from the counter; see counter_cost()
    unsigned instructions = 0;    ///< the most that it can stand for
    Exit exit;
    bool is_summary = false; ///< it replaces a bit search
    /// The return address, if the block ends in a call.
    std::optional<Word32> returns_to;

    /// Non-zero for an entry, which checks the budget: the most instructions from here to the next check.
    unsigned longest_path = 0;

    bool is_entry() const { return longest_path != 0; }
    const Write* write_to(Word32 word) const;
    /// It accesses only static words, and cannot fail.
    bool is_pure() const { return guards.empty() && stores.empty() && outputs.empty() && !exit.computed; }
    /// It is pure but for a computed jump, which it always takes, and which is not a call.
    bool returns() const {
        return exit.computed && exit.test == Exit::Test::none && !returns_to && guards.size() == 1 &&
               stores.empty() && outputs.empty();
    }
    void count_positive(const Linear& value, Word32 weight);

    /// For each value, whether the block's guards, effects or exit need it.
    std::vector<bool> used_values() const;

    /// Visits each form that the block acts on, but not those inside its values.
    void for_each_form(auto visit) { visit_forms(*this, visit); }
    void for_each_form(auto visit) const { visit_forms(*this, visit); }
    void for_each_edge(auto visit) { visit_edges(exit, visit); }
    void for_each_edge(auto visit) const { visit_edges(exit, visit); }

private:
    static void visit_forms(auto& block, auto& visit) {
        for (auto& guard : block.guards) {
            visit(guard.value);
        }
        for (auto& write : block.writes) {
            visit(write.value);
        }
        for (auto& store : block.stores) {
            visit(store.address);
            visit(store.value);
        }
        for (auto& output : block.outputs) {
            visit(output);
        }
        for (auto& count : block.positive_counts) {
            visit(count.value);
        }
        for (auto* form : {&block.arming, &block.exit.computed}) {
            if (*form) {
                visit(**form);
            }
        }
        visit(block.cost);
        visit(block.known_positives);
        visit(block.exit.tested);
    }

    static void visit_edges(auto& of, auto& visit) {
        if (!of.computed) {
            visit(of.taken);
        }
        if (of.test != Exit::Test::none) {
            visit(of.untaken);
        }
    }
};

/// The optimising tier's unit of compilation: a graph of blocks, of about a function.
struct Region {
    std::vector<Block> blocks;
    std::vector<Word32> dependencies; ///< the words whose present values it assumes; may repeat
    std::uint64_t table_entries = 0;  ///< in all the tables that it can load from
    unsigned decoded = 0;             ///< instructions that were read to build it
    unsigned walked = 0;              ///< and those that were simulated for its summaries
    unsigned summaries_derived = 0;   ///< for it, and not taken from earlier regions
};

/// A region as text; docs/jit.md#reading-the-ir describes it. It need not pass verify().
std::string to_text(const TargetInfo& info, const Region& region);

/// Describes the first invariant of the IR that a region breaks, if any. With `is_ordered`, it also checks
/// what order_blocks() establishes.
std::optional<std::string> verify(const TargetInfo& info, const Region& region, bool is_ordered);

} // namespace minuend::subleq::jit
