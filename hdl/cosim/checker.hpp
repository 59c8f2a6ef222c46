#pragma once

#include "hdl/cosim/model_step.hpp"
#include "hdl/shim/core.hpp"

#include <random>
#include <string>

namespace minuend::hdl {

enum class Comparison : std::uint8_t { clocks, instructions };

struct CheckOptions {
    Comparison comparison = Comparison::clocks;
    std::uint64_t hang_clocks = 10'000; ///< without an instruction retired, wait states aside
    std::uint64_t jitter = 0;           ///< each transfer gets up to this many extra wait states
    std::uint64_t seed = 0;             ///< of the jitter
};

/// Thrown by a checker: what differs, and what the model and the core each do.
struct Difference {
    std::string what;
    std::string model;
    std::string core;
    bool is_timing = false; ///< a core with its own timing may differ in this way and still be correct
};

/// Drives a core's bus with the responses that the model got, and compares the core with the model.
class Checker {
public:
    Checker(const subleq::SubleqMachine& machine, Core& core, const CheckOptions& options);
    virtual ~Checker() = default;

    /// Resets the core to the machine's PC, and the clock number to the machine's cycle count.
    virtual void start();
    /// Clocks the core through an instruction that the model retired or faulted on. Throws Difference.
    virtual void check(const ModelStep& step) = 0;

    /// The number of the current clock.
    std::uint64_t clock() const { return clock_; }

protected:
    // Each of these ends a clock.
    void wait();
    void acknowledge(const ModelTransfer& transfer);
    void signal_bus_error();

    std::uint64_t extra_waits() { return options_.jitter == 0 ? 0 : random_() % (options_.jitter + 1); }
    bool requests(const Transfer& transfer) const {
        return out_.requests() && out_.address == transfer.address &&
               out_.kind == static_cast<std::uint8_t>(transfer.kind) && out_.writes == transfer.is_write() &&
               (!out_.writes || out_.data == transfer.data);
    }
    void check_retire_port(const ModelStep& step) const;
    /// A core that has halted or faulted must stay off the bus.
    void check_stays_idle(const char* model_state);

    std::string hex(Word value) const;
    std::string describe(const Transfer& transfer) const;
    /// What the core is doing in this clock.
    std::string describe_core() const;
    Difference hang(const std::string& awaited) const;
    Difference missed_fault() const;

    const subleq::SubleqMachine& machine_;
    Core& core_;
    const CoreOutputs& out_;
    CheckOptions options_;

private:
    std::mt19937_64 random_;
    std::uint64_t clock_;
};

/// Requires the model's transfer on every clock.
std::unique_ptr<Checker> make_clock_checker(const subleq::SubleqMachine&, Core&, const CheckOptions&);
/// Requires the model's effects from each instruction, in any number of clocks.
std::unique_ptr<Checker> make_instruction_checker(const subleq::SubleqMachine&, Core&, const CheckOptions&);

} // namespace minuend::hdl
