#pragma once

#include "core/machine.hpp"
#include "devices/line_console.hpp"
#include "machines/xusto/source.hpp"
#include "machines/xusto/stack.hpp"

namespace minuend::xusto {

enum class Fault : std::uint8_t { none, zero_divisor, stack_full, exception_in_header };

/// The definition of Xusto: step() executes one cell, and every access is a bus transfer.
class Cpu {
public:
    struct Step {
        std::optional<Stop> stop;     ///< waiting or resting; for a halt or a fault, see pending_stop()
        std::optional<Point> changed; ///< the cell whose value `m` changed
    };

    /// Throws SourceError if a device is missing, has wait states, or lies where no program can access it.
    explicit Cpu(Board& board);

    void load(const InitialState& initial);
    void serialize(Archive& archive);

    /// The halt, fault or limit that prevents another step, if any.
    std::optional<Stop> pending_stop(const Limits& limits) const;
    /// A step that faults or has to wait for input is not counted, and leaves the stack as it was.
    /// Its transfers are appended to `transfers`, if given.
    Step step(std::vector<Transfer>* transfers = nullptr);

    Registers& registers() { return registers_; }
    const Registers& registers() const { return registers_; }
    const Stack& stack() const { return stack_; }
    Stack& stack() { return stack_; }
    ProgramSpace& space() const { return space_; }
    LineConsole& console() const { return console_; }
    Board& board() const { return board_; }

    Fault fault() const { return fault_; }
    /// Whether `instruction` is unknown and its cell has already been warned about.
    bool is_silently_skipped(Value instruction, Point cell) const;
    Address address_of(Point cell) const { return space_at_ + cell.index(); }

private:
    Value transfer(TransferKind kind, Address address, Value data = 0);
    void log(std::string_view text) const { board_.host->log(text); }

    void execute(Value instruction);
    void finish_step();

    void push(Value value);
    void calculate(Value instruction);
    void swap();
    void get_cell();
    void put_cell();
    void read_input(LineConsole::Register from);
    void print(LineConsole::Register to, Value value);
    void print_string();
    void push_moon_phase();
    void sleep();
    bool toss_coin() const;
    void toggle_debug();
    void warn_unknown(Value instruction);
    void raise(Fault fault);
    void log_halt() const;

    Board& board_;
    ProgramSpace& space_;
    LineConsole& console_;
    Address space_at_;
    Address console_at_;
    Address clock_at_;

    Registers registers_;
    Stack stack_;
    Fault fault_ = Fault::none;
    Bytes warned_ = Bytes(ProgramSpace::cell_count / 8); ///< a bit for each cell
    std::uint64_t next_logged_depth_ = 8;                ///< of the stack, under DEBUG

    // The current step.
    Step step_;
    std::vector<Transfer>* transfers_ = nullptr;
};

} // namespace minuend::xusto
