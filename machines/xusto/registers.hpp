#pragma once

#include "devices/program_space.hpp"
#include "machines/xusto/arithmetic.hpp"

#include <array>
#include <bit>

namespace minuend::xusto {

struct Point {
    std::uint8_t x = 0;
    std::uint8_t y = 0;

    std::size_t index() const { return ProgramSpace::index_of(x, y); }
    bool operator==(const Point&) const = default;
};

struct Offset {
    std::int8_t x = 0;
    std::int8_t y = 0;

    bool operator==(const Offset&) const = default;
};

/// A component of the vector or the warp is a value's low byte, read as signed.
constexpr std::int8_t to_component(Value value) {
    return static_cast<std::int8_t>(value);
}

/// The position and motion of the instruction pointer. With the grid, it determines the next path.
struct InstructionPointer {
    Point position;
    Offset vector{1, 0};
    Offset warp;
    bool pushing = false;     ///< the PUSHCHAR flag
    std::uint8_t padding = 0; ///< so that key() has no indeterminate bits

    std::uint64_t key() const { return std::bit_cast<std::uint64_t>(*this); }

    /// Executes an instruction that takes no operand and changes only this state. False for any other.
    bool steer(Value instruction);
    /// The same for those that take operands, which it gets by calling `pop`.
    template <typename Pop>
    bool steer(Value instruction, const Pop& pop) {
        switch (instruction) {
        case 'x': vector.x = to_component(pop()); break;
        case 'y': vector.y = to_component(pop()); break;
        case 'T': vector = {to_component(pop() != 0 ? 1 : -1), 0}; break;
        case 'K': vector = {0, to_component(pop() != 0 ? 1 : -1)}; break;
        case '`':
            warp.y = to_component(pop());
            warp.x = to_component(pop());
            break;
        default: return false;
        }
        return true;
    }
    /// The move that ends every step.
    void advance(const ProgramSpace& space);
};

namespace flag {
inline constexpr std::uint8_t execute = 0x01;
inline constexpr std::uint8_t pushchar = 0x02;
inline constexpr std::uint8_t exception = 0x20;
inline constexpr std::uint8_t verbose = 0x40;
inline constexpr std::uint8_t debug = 0x80;
} // namespace flag

/// A reference to one component of a register.
struct ByteRegister {
    std::string_view token; ///< its name in a header
    std::string_view name;  ///< its name in the debugger
    std::uint8_t& byte;
    bool is_signed;
};

/// The CPU's state, apart from the stack.
struct Registers {
    InstructionPointer ip;
    Point portal;
    std::uint8_t other_flags = flag::execute; ///< all but PUSHCHAR, which is `ip.pushing`

    std::uint8_t flags() const { return other_flags | (ip.pushing ? flag::pushchar : 0); }
    bool has(std::uint8_t any_of) const { return (flags() & any_of) != 0; }
    void set_flags(std::uint8_t flags) {
        ip.pushing = (flags & flag::pushchar) != 0;
        other_flags = flags & ~flag::pushchar;
    }
    /// In the order in which a snapshot stores them.
    std::array<ByteRegister, 8> bytes();
};

} // namespace minuend::xusto
