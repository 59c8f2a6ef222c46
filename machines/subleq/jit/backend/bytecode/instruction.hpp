#pragma once

#include "machines/subleq/jit/backend/backend.hpp"

namespace minuend::subleq::jit::portable {

using Slot = std::uint16_t;

// Slot 0 always holds 0. The pinned words come next, and then a block's temps.
inline constexpr Slot zero_slot = 0;
inline constexpr Slot first_pin_slot = 1;
inline constexpr unsigned pin_slots = 64;
inline constexpr unsigned slot_count = 4096;

/// Going from one instruction to the next is much of the time, so each does as much as it can.
/// Below, A is slot `a` times `a_factor`, B likewise, and K is `constant`.
struct alignas(16) Instruction {
    enum class Code : std::uint8_t {
        // These set `result`, and count it by `tally`.
        scale,  ///< A + K
        sum,    ///< A + B + K
        branch, ///< A + B + K; then it pays, and jumps if `small` has the bit for the result's sign

        // These set `result`.
        bits,      ///< as `sum`, with a >> `small` & `number` in place of a
        lookup,    ///< as `sum`, with entry a of the table at `distance` in place of a
        product,   ///< as `sum`, with a times slot `number` in place of a
        is_zero,   ///< 1 if the word A + B + K is 0, else 0
        read_word, ///< the guest word at byte `number` of RAM

        // These jump if they fail.
        load, ///< A + K, in words, is below `number` and lacks the marks `small`; the next slot gets that
              ///< word
        aim,  ///< A + K, in words, is below `number`
        check_differs, ///< a is not `number`
        check_equal,   ///< the word A + K is `number`
        check_arming,  ///< the word A + K is 0, or the timer may be armed
        check_budget,  ///< `number` instructions may run

        write_word,    ///< the guest word at byte `number` of RAM becomes A + B + K
        store,         ///< word b of the data reach becomes A + K
        note_arming,   ///< the timer's state changes by A + B + K
        count,         ///< the counter falls by A + B + K
        add_positives, ///< their count grows by A + B + K

        // These pay: they take `number` from the counter, and add `positives` to their count.
        jump_if_below, ///< as `branch`, but being below `b_factor` stands for A + K not being positive
        look_up,       ///< goes to the code for guest word a + K
        leave,         ///< at guest word K, for the reason in `small`; pays nothing
    };

    static constexpr std::uint8_t if_not_positive = 1;
    static constexpr std::uint8_t if_positive = 2;
    static constexpr std::uint8_t always = if_not_positive | if_positive;

    Code code = Code::scale;
    std::uint8_t small = 0;
    Slot result = zero_slot;
    Slot a = zero_slot;
    Slot b = zero_slot;
    Cell a_factor = 0;
    Cell b_factor = 0;
    Cell constant = 0;
    Cell number = 0;
    std::array<std::uint8_t, 2> tally{}; ///< the weight if the result is positive, and if its negation is
    std::uint16_t positives = 0;
    std::int32_t distance = 0; ///< of a jump: bytes from this instruction's end

    bool is_check() const { return code >= Code::load && code <= Code::check_budget; }
};
static_assert(sizeof(Instruction) == Backend::patch_bytes);

/// Interprets bytecode from `code` until it leaves.
void run_bytecode(const Guest& guest, const Site& site, Frame& frame, const std::uint8_t* code);

} // namespace minuend::subleq::jit::portable
