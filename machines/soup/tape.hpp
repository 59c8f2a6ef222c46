#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>

namespace minuend::soup {

inline constexpr unsigned program_bytes = 64;
inline constexpr unsigned tape_bytes = 2 * program_bytes;
inline constexpr unsigned address_mask = tape_bytes - 1;
inline constexpr unsigned step_limit = 8192;

/// Two programs end to end: all the memory that one reaction has.
struct alignas(program_bytes) Tape : std::array<std::uint8_t, tape_bytes> {};

/// Where a tape's two programs belong.
struct Homes {
    std::uint8_t* first = nullptr;
    std::uint8_t* second = nullptr;

    void store(const Tape& tape) const {
        std::memcpy(first, tape.data(), program_bytes);
        std::memcpy(second, tape.data() + program_bytes, program_bytes);
    }
};

/// The instruction sets that the soup has kernels for. Checkpoints store these values.
enum class Dialect : std::uint8_t {
    pointer_branch, ///< [a] -= [b], then on to the byte stored at c
    direct_branch,  ///< [a] -= [b], then on to c
    relative,       ///< [pc+a] = [pc+b] - [pc+c], then on by d
};

constexpr unsigned width_of(Dialect dialect) {
    return dialect == Dialect::relative ? 4 : 3;
}

/// The cells of an instruction's subtraction.
struct Cells {
    unsigned result;
    unsigned minuend;
    unsigned subtrahend;
};

constexpr Cells decode(Dialect dialect, const std::uint8_t* tape, unsigned pc) {
    const unsigned origin = dialect == Dialect::relative ? pc : 0;
    const auto operand = [&](std::size_t index) { return (origin + tape[pc + index]) & address_mask; };
    if (dialect == Dialect::relative) {
        return {operand(0), operand(1), operand(2)};
    }
    return {operand(0), operand(0), operand(1)};
}

/// The cell that says where a branch goes. Ask after the store, which may have changed the operand.
constexpr unsigned branch_cell(Dialect dialect, const std::uint8_t* tape, unsigned pc) {
    const unsigned operand = pc + width_of(dialect) - 1;
    return dialect == Dialect::pointer_branch ? tape[operand] & address_mask : operand;
}

constexpr bool takes_branch(std::uint8_t difference) {
    return static_cast<std::int8_t>(difference) <= 0;
}

/// A place before the tape's start comes out as a very large number.
constexpr unsigned branch_target(Dialect dialect, unsigned pc, std::uint8_t branch_byte) {
    return dialect == Dialect::relative ? pc + static_cast<std::int8_t>(branch_byte) : branch_byte;
}

/// The machine halts when no whole instruction lies at `pc`.
constexpr bool is_running(Dialect dialect, unsigned pc) {
    return pc <= tape_bytes - width_of(dialect);
}

/// Executes one instruction and returns the next pc.
constexpr unsigned step(Dialect dialect, Tape& tape, unsigned pc) {
    const Cells cells = decode(dialect, tape.data(), pc);
    tape[cells.result] = tape[cells.minuend] - tape[cells.subtrahend];
    return takes_branch(tape[cells.result])
               ? branch_target(dialect, pc, tape[branch_cell(dialect, tape.data(), pc)])
               : pc + width_of(dialect);
}

/// Calls `body` with the dialect as a compile-time constant.
template <typename Body>
auto specialise(Dialect dialect, const Body& body) {
    if (dialect == Dialect::pointer_branch) {
        return body(std::integral_constant<Dialect, Dialect::pointer_branch>{});
    }
    if (dialect == Dialect::direct_branch) {
        return body(std::integral_constant<Dialect, Dialect::direct_branch>{});
    }
    return body(std::integral_constant<Dialect, Dialect::relative>{});
}

} // namespace minuend::soup
