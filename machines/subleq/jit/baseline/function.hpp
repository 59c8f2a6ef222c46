#pragma once

#include "machines/subleq/jit/baseline/decoder.hpp"
#include "machines/subleq/jit/cache/word_set.hpp"

namespace minuend::subleq::jit::baseline {

/// Where a value can be kept: a guest register, by its index, or one of the following.
using Location = std::uint8_t;
inline constexpr Location memory_location = register_words;       ///< the word that was last addressed
inline constexpr Location scratch_location = memory_location + 1; ///< a host temporary
inline constexpr Location no_location = scratch_location + 1;

/// A constant, plus or minus the contents of one location.
struct Sum {
    Word32 constant = 0;
    Location base = no_location;
    bool negated = false;

    bool is_constant() const { return base == no_location; }
    bool operator==(const Sum&) const = default;
};

/// A host-independent operation, of one to a few host instructions.
struct MicroOp {
    enum class Code : std::uint8_t {
        assign,              ///< `location` becomes `value`
        accumulate,          ///< `location` grows by `value`, which has no constant
        address_word,        ///< `memory_location` becomes the word at address `number`
        count_positive,      ///< the count of positives grows if `value` is positive
        count_positive_pair, ///< it grows if either `value` or its negation is positive
        count, ///< the counter falls by `number`, and the positives grow by the constant `value`
        // These take side exit `number` unless the condition holds.
        address_pointer, ///< `value` is an address in the data range; `memory_location` becomes that word
        check_writable,  ///< a store to `memory_location` has no forbidden flags
        check_equal,     ///< `location` holds the constant `value`
        check_target,    ///< `value` is an address in the code range; it is kept for the next branch
        write_vector,    ///< the timer's vector, `location`, may take the scratch value; it is then written
        // These refer to instruction `number`.
        label,
        branch,   ///< if `location` is not positive, or always if that is `no_location`
        fall_out, ///< goes to the next instruction, which is outside the function
    };

    Code code = Code::assign;
    Location location = no_location;
    Sum value;
    Word32 number = 0;
};

/// Where the interpreter takes over after a failed check, and the counts that are still pending there.
struct SideExit {
    Word32 pc = 0;
    Word32 cost = 0;
    Word32 positives = 0;
};

/// The baseline tier's unit of compilation. It is lowered in one pass, about 15 times as fast as a region.
struct Function {
    std::vector<Instruction> instructions;
    bool is_truncated = false; ///< decoding stopped only because the function is long
    std::vector<MicroOp> ops;
    std::vector<SideExit> side_exits;
    WordSet dependencies;
};

/// Fills in a function's operations, side exits and dependencies from its instructions.
void lower_function(const TargetInfo& info, Function& function);

} // namespace minuend::subleq::jit::baseline
