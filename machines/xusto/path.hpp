#pragma once

#include "core/types.hpp"
#include "devices/line_console.hpp"
#include "machines/xusto/cursor.hpp"

#include <vector>

namespace minuend::xusto {

struct Op;
struct Path;

inline constexpr std::uint32_t max_path_steps = 256;

/// What the ops of a path work on.
struct Frame {
    Value* top_slot = nullptr; ///< of the stack; brought up to date when a path is left
    Value* cells = nullptr;
    const std::uint8_t* on_a_path = nullptr; ///< for each cell, whether a cached path relies on it
    Point* portal = nullptr;
    LineConsole* console = nullptr;
    Counters* counters = nullptr; ///< as at the path's start, until it is left
};

/// Does its work and then calls the next op's handler, so that the stack's top stays in a register.
/// `top` stands for `*slot`, which is stale; `slot == floor` if the stack is empty. Returns the op at
/// which the path was left.
using Handler = Op* (*)(Op* op, Value* slot, Value top, Value* floor, Frame& frame);

struct Op {
    Handler run = nullptr;
    Value operand = 0;

    // For leaving the path at this op.
    Cursor cursor;
    std::uint32_t steps = 0; ///< since the path's start
    bool needs_step = true;  ///< the cell under the cursor is left to Cpu::step()
    Path* next = nullptr;    ///< the path that followed last time
};

/// The work of up to `max_path_steps` steps. Blanks and turns have left no trace in it.
struct Path {
    Cursor start;
    std::vector<Op> ops;
};

/// Where an operator that pops two values finds them.
enum class Operands : std::uint8_t {
    stack,
    constant,          ///< the upper one is Op::operand
    copy_and_constant, ///< as well, and the lower one stays on the stack
};

/// For one of `binary_operators`, or `g`.
Handler operator_handler(Value instruction, Operands operands);
/// For one of `D S P m # [ ] { }`; null for any other instruction.
Handler instruction_handler(Value instruction);
/// Pushes Op::operand.
Handler push_handler();
/// Pops a value, and leaves at the next op if it is 0, or else at the one after that.
Handler branch_handler();
Handler leave_handler();

} // namespace minuend::xusto
