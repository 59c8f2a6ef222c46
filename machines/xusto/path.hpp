#pragma once

#include "machines/xusto/cpu.hpp"

namespace minuend::xusto {

// A path is the run of cells from one state of the instruction pointer up to the next branch, compiled to
// threaded code.

struct Op;
struct Path;

inline constexpr std::uint32_t max_path_steps = 256;

/// The path cache's flags, by cell index.
struct CellMarks {
    Bytes cached = Bytes(ProgramSpace::cell_count); ///< a cached path was compiled from the cell
    /// The cell must be fetched by Cpu::step(): a device lies over it, or it once changed while cached.
    Bytes uncacheable = Bytes(ProgramSpace::cell_count);
    bool any_snooped = false; ///< a device must see the reads and writes of some cell
};

/// The machine state that ops access directly.
struct PathState {
    Value* top_slot = nullptr; ///< of the stack; updated when a path exits
    Value* cells = nullptr;
    const std::uint8_t* cached = nullptr; ///< from CellMarks
    const std::uint8_t* uncacheable = nullptr;
    Point* portal = nullptr;
    LineConsole* console = nullptr;
    Counters* counters = nullptr; ///< their values at the path's start, until it exits
};

/// Runs an op and tail-calls the next one's handler, so that the top of the stack stays in a register, `top`.
/// Its place in memory, `*slot`, is stale; `slot == floor` if the stack is empty. Returns the op at which
/// the path exits.
using HandlerFunction = Op*(Op* op, Value* slot, Value top, Value* floor, PathState& state);
using Handler = HandlerFunction*;

struct Op {
    Handler run = nullptr;
    Value operand = 0;

    // Used if the path exits at this op.
    InstructionPointer ip;
    std::uint32_t steps = 0; ///< since the path's start
    bool needs_step = true;  ///< Cpu::step() must execute the cell at `ip`
    Path* next = nullptr;    ///< the path that followed last time
};

/// The ops for up to `max_path_steps` steps. Blanks and turns need none.
struct Path {
    InstructionPointer start;
    std::vector<Op> ops;
};

/// Where a binary operator takes its operands from.
enum class Operands : std::uint8_t {
    stack,
    constant,          ///< the upper one is Op::operand
    copy_and_constant, ///< the same, and the lower one is not popped
};

/// For one of `binary_operators`, or `g`.
Handler operator_handler(Value instruction, Operands operands);
/// For one of `D S P m # [ ] { }`; null for any other instruction.
Handler instruction_handler(Value instruction);
/// Pushes Op::operand.
HandlerFunction run_push;
/// Pops a value, and exits at the next op if it is 0, or else at the one after that.
HandlerFunction run_branch;
/// `g` on a map where a device lies over cells. It exits the path instead of reading an uncacheable cell.
HandlerFunction run_checked_get;
HandlerFunction leave_path;

/// Compiles the path that starts at `start`, and marks its cells as cached.
Path compile_path(const Cpu& cpu, InstructionPointer start, CellMarks& marks);

} // namespace minuend::xusto
