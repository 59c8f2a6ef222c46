#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace minuend::soup {

inline constexpr unsigned program_bytes = 64;
inline constexpr unsigned tape_bytes = 2 * program_bytes;
inline constexpr unsigned address_mask = tape_bytes - 1;
inline constexpr unsigned step_limit = 8192;

/// Two programs end to end: the whole memory of one pair's run.
struct alignas(program_bytes) Tape : std::array<std::uint8_t, tape_bytes> {};

/// Where in the soup a tape's two programs are stored.
struct PairLocation {
    std::uint8_t* first = nullptr;
    std::uint8_t* second = nullptr;

    void store(const Tape& tape) const {
        std::memcpy(first, tape.data(), program_bytes);
        std::memcpy(second, tape.data() + program_bytes, program_bytes);
    }
};

/// The instruction sets that the soup has kernels for. Checkpoints store these values.
enum class Dialect : std::uint8_t {
    pointer_branch, ///< [a] -= [b]; branch to [c]
    direct_branch,  ///< [a] -= [b]; branch to c
    relative,       ///< [pc+a] = [pc+b] - [pc+c]; branch to pc+d
};

constexpr unsigned width_of(Dialect dialect) {
    return dialect == Dialect::relative ? 4 : 3;
}

/// The addresses of the bytes in an instruction's subtraction.
struct Operands {
    unsigned result;
    unsigned minuend;
    unsigned subtrahend;
};

constexpr Operands decode(Dialect dialect, const std::uint8_t* tape, unsigned pc) {
    const unsigned origin = dialect == Dialect::relative ? pc : 0;
    const auto operand = [&](std::size_t index) { return (origin + tape[pc + index]) & address_mask; };
    if (dialect == Dialect::relative) {
        return {operand(0), operand(1), operand(2)};
    }
    return {operand(0), operand(0), operand(1)};
}

/// The address of the byte that gives the branch target. Call it after the store, which may change the
/// operand.
constexpr unsigned branch_cell(Dialect dialect, const std::uint8_t* tape, unsigned pc) {
    const unsigned operand = pc + width_of(dialect) - 1;
    return dialect == Dialect::pointer_branch ? tape[operand] & address_mask : operand;
}

constexpr bool takes_branch(std::uint8_t difference) {
    return static_cast<std::int8_t>(difference) <= 0;
}

/// A target before the tape's start wraps to a very large number.
constexpr unsigned branch_target(Dialect dialect, unsigned pc, std::uint8_t branch_byte) {
    return dialect == Dialect::relative ? pc + static_cast<std::int8_t>(branch_byte) : branch_byte;
}

/// The machine halts when no whole instruction lies at `pc`.
constexpr bool is_running(Dialect dialect, unsigned pc) {
    return pc <= tape_bytes - width_of(dialect);
}

/// Executes one instruction and returns the next pc.
constexpr unsigned step(Dialect dialect, Tape& tape, unsigned pc) {
    const Operands operands = decode(dialect, tape.data(), pc);
    tape[operands.result] = tape[operands.minuend] - tape[operands.subtrahend];
    return takes_branch(tape[operands.result])
               ? branch_target(dialect, pc, tape[branch_cell(dialect, tape.data(), pc)])
               : pc + width_of(dialect);
}

} // namespace minuend::soup
