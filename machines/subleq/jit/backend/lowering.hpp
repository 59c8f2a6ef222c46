#pragma once

#include "machines/subleq/jit/ir/ir.hpp"

namespace minuend::subleq::jit {

/// A 32-bit value that is set once.
using Temp = std::uint32_t;
inline constexpr Temp no_temp = ~Temp{0};

/// A host-independent operation, of about one host instruction.
struct Op {
    enum class Code : std::uint8_t {
        // These set `result`, and do nothing else.
        constant,  ///< number
        read_word, ///< the guest word at address `number`
        add,       ///< a + b * extra + number; b may be absent, and `extra` is a power of two up to lower()'s
                   ///< `max_scale`
        subtract,  ///< a - b
        negate,    ///< -a
        multiply,  ///< a * number
        product,   ///< a * b
        select,    ///< b if the word a is not positive, else c
        at_most,   ///< 1 if the word a is at most `number`, unsigned, else 0
        index,     ///< the address a as a word index; out of every range if it is not aligned
        load,      ///< word a of the data range
        bits,      ///< a >> extra & number
        table_load,  ///< entry a + number of the tables
        bitwise_and, ///< a & b
        popcount,    ///< the number of bits that are set in a
        // These fail the block's guard unless the condition holds.
        check_below,   ///< a < number
        check_flags,   ///< word a of the data range has none of the flags `number`
        check_touched, ///< word a of the data range has been accessed
        check_outside, ///< a is not among the `extra` values from `number`
        check_equal,   ///< the word a is `number`
        check_arming,  ///< the word a is 0, or the timer may be armed
        commit,        ///< marks the end of the checks
        // These change the machine.
        write_word,      ///< the guest word at `number` becomes a, or `extra` if a is absent
        store,           ///< word a of the data range becomes b, or `number` if b is absent
        output,          ///< adds the word a, or `number` if a is absent, to the OutputQueue
        note_arming,     ///< adds a times the timer's clock to JitState::armings
        count_positive,  ///< the count of positives grows by `extra` if a < number
        count_multiples, ///< that count grows by how many of a times LoweredBlock::factors[number] are
                         ///< positive
        add_positives,   ///< that count grows by a, or by `number` if a is absent
        count,           ///< the counter falls by a, or by `number` if a is absent
    };

    Code code = Code::constant;
    Temp a = no_temp;
    Temp b = no_temp;
    Temp c = no_temp;
    Word32 number = 0;
    Word32 extra = 0;
    Temp result = no_temp;
    bool operator==(const Op&) const = default;
};

/// The value that a pinned word has when the block ends: `temp`, or `number` if that is absent.
struct PinnedResult {
    unsigned pin = 0;
    Temp temp = no_temp;
    Word32 number = 0;
};

struct LoweredBlock {
    std::vector<Op> ops;
    std::vector<PinnedResult> pinned;
    std::vector<std::vector<Word32>> factors;
    Temp tested = no_temp;
    Temp computed = no_temp; ///< the target of a computed jump, as an index in the code range
    Temp temps = 0;
};

/// For each temp, the position of the last operation that uses it, or the block's length if its end does.
std::vector<std::size_t> last_uses(const LoweredBlock& block);

/// Chooses the operations that compute a block. `into` is reused, to keep its storage.
void lower(const TargetInfo& info, const Block& block, Word32 max_scale, LoweredBlock& into);

} // namespace minuend::subleq::jit
