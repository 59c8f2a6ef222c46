#pragma once

#include "hdl/esi/sim/checker.hpp"
#include "hdl/esi/sim/monitor.hpp"
#include "hdl/esi/sim/ps2_keyboard.hpp"
#include "hdl/esi/sim/ram.hpp"

namespace minuend::soc {

/// Which of the host's kinds of input are sent to the computer.
struct InputWiring {
    bool serial = true;
    std::function<bool()> keyboard; ///< asked before each poll
};

/// Runs the computer with a RAM, a terminal, a keyboard and a monitor on its pins. Of the machine it uses
/// only the RAM's contents, the Monitor and the host. It keeps the machine's counts and PC up to date for
/// reports.
class Testbench : public Engine {
public:
    /// The machine must have been built with_monitor() and loaded. `checker` may be null.
    Testbench(Machine& machine, Design design, Computer& computer, InputWiring wiring, Checker* checker);

    /// Also returns Stop::limit if the CPU waits for long within an instruction. Throws Mismatch.
    Stop run(const Limits& limits) override;
    /// Stops the CPU for good, and runs on until its output is out and a new frame is whole. Throws Mismatch.
    void finish();

private:
    void reset();
    void follow_host_time();
    void offer_input();
    void offer_byte();
    void offer_key();
    void clock();
    /// `key` is an event whose codes end in this clock, or 0.
    void checked_edge(std::int32_t key);
    void retire();
    void copy_timer_count();
    Stop explain_fault();

    subleq::SubleqMachine& machine_;
    Board& board_;
    Design design_;
    Computer& computer_;
    InputWiring wiring_;
    Checker* checker_;

    Ram ram_;
    SerialSender sender_;
    SerialReceiver receiver_;
    Ps2Keyboard keyboard_;
    Monitor& monitor_;

    std::uint64_t clocks_ = 0;
    std::chrono::nanoseconds time_{}; ///< what the computer's clock holds
    bool between_instructions_ = true;
    bool read_source_ = false; ///< in this instruction
    bool guest_listens_ = false;
    std::uint64_t next_byte_poll_ = 0;
    std::uint64_t next_key_poll_ = 0;
    bool bytes_ended_;
    bool keys_ended_ = false;
    bool has_left_out_key_ = false;
};

} // namespace minuend::soc
