#pragma once

#include "devices/program_space.hpp"
#include "machines/xusto/arithmetic.hpp"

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

/// Registers keep a value's low byte, and read it as signed.
constexpr std::int8_t to_component(Value value) {
    return static_cast<std::int8_t>(value);
}

/// With the program space, this fixes the way ahead up to the next branch.
struct Cursor {
    Point pointer;
    Offset vector{1, 0};
    Offset warp;
    bool pushing = false; ///< the PUSHCHAR flag
    std::uint8_t padding = 0;

    std::uint64_t key() const { return std::bit_cast<std::uint64_t>(*this); }

    /// Executes an instruction that changes only the cursor and needs no operand. False for any other.
    bool steer(Value instruction);
    /// `T` or `K`.
    void branch(Value instruction, Value condition);
    /// Passes over a cell without wrapping at the grid's edge.
    void skip();
    /// The move that ends every step.
    void advance(const ProgramSpace& space);
};

} // namespace minuend::xusto
