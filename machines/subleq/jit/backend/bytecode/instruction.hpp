#pragma once

#include "machines/subleq/jit/backend/backend.hpp"

namespace minuend::subleq::jit::bytecode {

using Slot = std::uint16_t;

// Slot 0 always holds 0. The pinned words come next, and then a block's temps.
inline constexpr Slot zero_slot = 0;
inline constexpr Slot first_pin_slot = 1;
inline constexpr unsigned pin_slots = 64;
inline constexpr unsigned slot_count = 4096;

/// One bytecode instruction. Dispatch takes much of the interpreter's time, so each does as much as it can.
/// Below, A is slot `a` times `a_factor`, B likewise, and K is `constant`.
struct alignas(16) Instruction {
    enum class Code : std::uint8_t {
        // These set `result`, and add one of `weights` to the count of positives.
        scale,  ///< A + K
        sum,    ///< A + B + K
        branch, ///< A + B + K; then it charges, and jumps if `small` has the bit for the result's sign

        // These set `result`.
        bits,        ///< as `sum`, with a >> `small` & `number` in place of a
        table_load,  ///< as `bits`, with that value plus slot `row` as an index in the table at `distance`
        product,     ///< as `sum`, with a times slot `number` in place of a
        bitwise_and, ///< as `sum`, with a & slot `number` in place of a
        at_most,     ///< 1 if the word A + B + K is at most `number`, else 0
        read_word,   ///< the guest word at host_address()

        // These jump if they fail.
        load,         ///< A + K, in words, is below `number` and lacks the flags `small`; loads the next slot
        check_target, ///< A + K, in words, is below `number`
        check_differs, ///< a is not `number`
        check_equal,   ///< the word A + K is `number`
        check_arming,  ///< the word A + K is 0, or the timer may be armed
        check_budget,  ///< `number` instructions may run

        write_word,    ///< the guest word at host_address() becomes A + B + K
        store,         ///< word b of the data range becomes A + K
        output,        ///< adds the word A + B + K to the OutputQueue
        note_arming,   ///< adds A + B + K times the timer's clock to JitState::armings
        count,         ///< the counter falls by A + B + K
        add_positives, ///< the count of positives grows by A + B + K

        // These charge: they subtract `number` from the counter, and add `positives` to the count of
        // positives.
        jump_if_below, ///< as `branch`, with the test A + K < `b_factor` in place of "not positive"
        dispatch,      ///< goes to the code for guest word a + K
        leave,         ///< exits at guest word K, with the ExitReason `small`; charges nothing
    };

    static constexpr std::uint8_t if_not_positive = 1;
    static constexpr std::uint8_t if_positive = 2;
    static constexpr std::uint8_t always = if_not_positive | if_positive;

    Code code = Code::scale;
    std::uint8_t small = 0;
    Slot result = zero_slot;
    Slot a = zero_slot;
    Slot b = zero_slot;
    Word32 a_factor = 0;
    Word32 b_factor = 0;
    Word32 constant = 0;
    std::array<std::uint8_t, 2> weights{}; ///< the weight if the result is positive, and if its negation is
    std::uint16_t positives = 0;
    Word32 number = 0;
    std::int32_t distance = 0; ///< of a jump: bytes from this instruction's end

    /// It takes the place of `number` and `distance`.
    std::uint8_t* host_address() const {
        return reinterpret_cast<std::uint8_t*>(number | std::uint64_t{static_cast<Word32>(distance)} << 32);
    }
    void set_host_address(const std::uint8_t* address) {
        const std::uint64_t bits = reinterpret_cast<std::uintptr_t>(address);
        number = static_cast<Word32>(bits);
        distance = static_cast<std::int32_t>(bits >> 32);
    }
    /// It takes the place of `positives`.
    Slot row() const { return positives; }
    bool is_check() const { return code >= Code::load && code <= Code::check_budget; }
};
static_assert(sizeof(Instruction) == 32);

/// Interprets bytecode from `code` until it leaves.
void run_bytecode(const TargetInfo& info, const EmitContext& context, JitState& state,
                  const std::uint8_t* code);

/// The part of a block that its exit must still emit.
struct BlockTail {
    /// The instruction that charges the block's cost and makes its test. Its target and condition are not
    /// set.
    Instruction last;
    Slot computed = zero_slot; ///< the target of a computed jump, as an index in the code range
};

/// Appends the bytecode for a block, up to its exit. The distances of its checks are left at 0.
BlockTail encode_block(const TargetInfo& info, const Block& block, std::vector<Instruction>& code);

} // namespace minuend::subleq::jit::bytecode
