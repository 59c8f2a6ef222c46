#pragma once

#include "machines/subleq/jit/ir/ir.hpp"

namespace minuend::subleq::jit {

/// A 32-bit value that is set once.
using Temp = std::uint32_t;
inline constexpr Temp no_temp = ~Temp{0};

/// About one host instruction, for any host.
struct Op {
    enum class Code : std::uint8_t {
        // These set `result`, and do nothing else.
        constant,  ///< number
        read_word, ///< the guest word at address `number`
        sum,       ///< a + b * extra + number; `extra` is 1, 2, 4 or 8, and a or b may be absent
        subtract,  ///< a - b
        negate,    ///< -a
        multiply,  ///< a * number
        product,   ///< a * b
        select,    ///< b if the word a is not positive, else c
        is_zero,   ///< 1 if the word a is 0, else 0
        index,     ///< the word a, as a count of words; huge if it is not aligned
        load,      ///< word a of the data reach
        bits,      ///< a >> extra & number
        lookup,    ///< entry a + number of the region's table
        // These leave the block, unless...
        check_below,   ///< a < number
        check_marks,   ///< word a of the data reach has none of the marks `number`
        check_touched, ///< word a of the data reach has been accessed
        check_differs, ///< a != number
        check_equal,   ///< the word a is `number`
        check_arming,  ///< the word a is 0, or the timer may be armed
        commit,        ///< No check follows.
        // These change the machine.
        write_word,    ///< the guest word at `number` becomes a, or `extra` if a is absent
        store,         ///< word a of the data reach becomes b, or `number` if b is absent
        note_arming,   ///< the timer's state changes by a
        tally,         ///< the count of positives grows by `extra` if a < number
        add_positives, ///< it grows by a, or by `number` if a is absent
        count,         ///< the counter falls by a, or by `number` if a is absent
    };

    Code code = Code::constant;
    Temp a = no_temp;
    Temp b = no_temp;
    Temp c = no_temp;
    Cell number = 0;
    Cell extra = 0;
    Temp result = no_temp;
};

/// The value that a pinned word has when the block ends: `temp`, or `number` if that is absent.
struct PinnedResult {
    unsigned pin = 0;
    Temp temp = no_temp;
    Cell number = 0;
};

struct LoweredBlock {
    std::vector<Op> ops;
    std::vector<PinnedResult> pinned;
    Temp tested = no_temp;
    Temp computed = no_temp; ///< a word of the code reach
    Temp temps = 0;
};

/// For each temp, the position of the last operation that uses it, or the block's length if its end does.
std::vector<std::size_t> last_uses(const LoweredBlock& block);

/// Chooses the operations that compute a block. `into` is reused, to keep its storage.
void lower(const Guest& guest, const Block& block, LoweredBlock& into);

} // namespace minuend::subleq::jit
