#pragma once

#include "machines/subleq/jit/backend.hpp"

namespace minuend::subleq::jit::portable {

using Slot = std::uint16_t;

// Slot 0 always holds 0. The pinned words come next, and then a block's temps.
inline constexpr Slot zero_slot = 0;
inline constexpr Slot first_pin_slot = 1;
inline constexpr unsigned pin_slots = 48;
inline constexpr unsigned slot_count = 4096;

/// A lowered operation in a form that any host can interpret. Most mean what the Op of that name does,
/// with `a`, `b` and `result` as slots.
struct alignas(16) Instruction {
    enum class Code : std::uint8_t {
        sum, ///< also a constant, or a move
        subtract,
        multiply,
        product,
        select, ///< the third operand's slot is `number`
        is_zero,
        index, ///< of a + number
        bits,
        lookup, ///< `distance` leads to the entry for 0
        read_word,
        write_word, ///< `number` is a byte offset in RAM, and the value is a + `distance`
        load,
        store,
        check_below,
        check_marks,
        check_touched,
        check_differs,
        check_equal,
        check_arming,
        check_budget,
        note_arming,
        tally, ///< its weight is `distance`
        add_positives,
        count,
        // These three first take `number` from the counter.
        jump,
        jump_if_positive,
        jump_unless_positive,
        jump_if_below,
        jump_unless_below,
        look_up, ///< goes to the code for guest word a + number
        leave,   ///< at guest word `number`, with the reason in `small`
    };

    Code code = Code::sum;
    std::uint8_t small = 0; ///< a shift
    Slot result = 0;
    Slot a = zero_slot;
    Slot b = zero_slot;
    std::uint32_t number = 0;
    std::int32_t distance = 0; ///< of a jump or a failed check: bytes from this instruction's end
};

/// Interprets bytecode from `code` until it leaves.
void run_bytecode(const Guest& guest, const Site& site, Frame& frame, const std::uint8_t* code);

} // namespace minuend::subleq::jit::portable
