#pragma once

#include "machines/subleq/jit/ir/values.hpp"

#include <map>
#include <optional>
#include <vector>

namespace minuend::subleq::jit {

/// Something that a block takes for granted.
struct Guard {
    enum class Kind : std::uint8_t {
        readable, ///< `value` is the address of plain RAM that is in memory just now
        writable, ///< the same, and nothing relies on that word
        jumpable, ///< `value` is an aligned address in storage, and does not halt
        avoids,   ///< the readable address `value` is not `number`
        equals,   ///< the word `value` is `number`
        may_arm,  ///< the word `value` is 0, or the budget was set with the timer in mind
    };

    Kind kind = Kind::readable;
    Linear value;
    Cell number = 0;
    bool operator==(const Guard&) const = default;
};

struct Write {
    Cell word = 0;
    Linear value;
};

struct Store {
    Linear address;
    Linear value;
};

/// Adds `weight` to the count of positive results if the word `value` is positive.
struct Tally {
    Linear value;
    Cell weight = 1;
};

using BlockId = std::uint32_t;
inline constexpr BlockId outside = ~BlockId{0};

struct Edge {
    Cell pc = 0;
    BlockId block = outside;
};

/// How a block ends. It goes by `taken` unless there is a test and that fails.
struct Exit {
    enum class Test : std::uint8_t {
        none,
        not_positive, ///< the word `tested`, as SUBLEQ branches
        below,        ///< `tested` < `bound`, as unsigned 32-bit numbers
    };

    Test test = Test::none;
    Linear tested;
    Cell bound = 0;
    Edge taken;
    Edge untaken;
    std::optional<Linear> computed;  ///< an address to go to in place of `taken`
    Cell branch_pc = 0;              ///< of the instruction whose branch this is
    std::optional<Cell> tested_word; ///< the guest word that holds `tested` once the block has run
};

/// A straight run of instructions, as its net effect. It is a transaction: all guards are checked before
/// anything is changed, so one that fails simply hands the block's first instruction to the interpreter.
struct Block {
    Cell pc = 0;
    Values values;
    std::vector<Guard> guards;
    std::vector<Write> writes;
    std::vector<Store> stores;
    std::vector<Tally> tallies;
    Linear sure_positives;        ///< beside the tallies
    std::optional<Linear> arming; ///< 1, 0 or -1, as its first instruction arms or disarms the timer
    Linear cost;                  ///< what it takes from the counter register
    unsigned instructions = 0;    ///< at most
    Exit exit;
    bool looks_up = false; ///< it stands for a tree of branches
    /// Set if it ends by jumping away with this address, just past the jump, in a word.
    std::optional<Cell> returns_to;

    /// Non-zero on a block that can be entered from outside: the longest path to the next such block.
    unsigned budget = 0;

    const Write* write_to(Cell word) const;
    /// It computes on named words alone, and cannot fail.
    bool is_pure() const { return guards.empty() && stores.empty() && !exit.computed; }
    void add_tally(const Linear& value, Cell weight);

    /// Each form that the block acts on, as against those inside its values.
    template <typename Visit>
    void for_each_form(Visit visit) const {
        for (const Guard& guard : guards) {
            visit(guard.value);
        }
        for (const Write& write : writes) {
            visit(write.value);
        }
        for (const Store& store : stores) {
            visit(store.address);
            visit(store.value);
        }
        for (const Tally& tally : tallies) {
            visit(tally.value);
        }
        for (const Linear& form : {cost, sure_positives, exit.tested, arming.value_or(Linear{}),
                                   exit.computed.value_or(Linear{})}) {
            visit(form);
        }
    }

    template <typename Visit>
    void for_each_edge(Visit visit) {
        if (!exit.computed) {
            visit(exit.taken);
        }
        if (exit.test != Exit::Test::none) {
            visit(exit.untaken);
        }
    }
};

/// Blocks that are translated together. The first is the way in.
struct Region {
    std::vector<Block> blocks;
    std::vector<Cell> table;
    std::map<std::vector<Cell>, Cell> columns; ///< where each lies in the table
    std::vector<Cell> relied;                  ///< the words whose present values it assumes; may repeat
    unsigned decoded = 0;                      ///< instructions that were read to build it
    unsigned walked = 0;                       ///< and those that were simulated for its tables
};

} // namespace minuend::subleq::jit
