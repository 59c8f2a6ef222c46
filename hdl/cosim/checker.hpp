#pragma once

#include "hdl/binding/binding.hpp"
#include "hdl/cosim/core_log.hpp"
#include "hdl/cosim/model_step.hpp"
#include "hdl/shim/core.hpp"

#include <random>
#include <string>

namespace minuend::hdl {

enum class Comparison : std::uint8_t { clocks, instructions };

struct CheckOptions {
    Comparison comparison = Comparison::clocks;
    std::uint64_t hang_clocks = 10'000;     ///< without an instruction retired, wait states aside
    std::uint64_t jitter = 0;               ///< each transfer gets up to this many extra wait states
    std::uint64_t seed = 0;                 ///< of the jitter
    std::shared_ptr<const Binding> binding; ///< if set, it decides what is compared
    std::vector<Term> waivers;
};

/// Thrown by a checker: what differs, and what the model and the core each do.
struct Difference {
    std::string what;
    std::string model;
    std::string core;
    std::uint64_t instruction = 0; ///< the number of the one to blame, if it is not the model's last
    std::string advice;
    // Signs that the instruction before went to the wrong place
    std::optional<Address> core_pc;
    std::optional<Transfer> core_write;
    bool is_out_of_reach = false; ///< the core is not at fault: its pins cannot express what comes next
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

    // A checker may let the core fall behind the model by some instructions.
    virtual std::uint64_t backlog() const { return 0; }
    virtual std::uint64_t max_backlog() const { return 0; }
    /// Clocks the core through as many of those as it can complete. Throws Difference.
    virtual void catch_up() {}

    /// The number of the current clock.
    std::uint64_t clock() const { return clock_; }
    const CoreLog& log() const { return log_; }
    /// A word of memory, as the core's own writes have left it.
    virtual Word word_at(Address address) const { return machine_.bus().peek(address).value_or(0); }
    std::string hex(Word value) const;

protected:
    void restart();
    /// What a data line carries in this clock while it is not valid.
    Word noise() const;

    // Each of these ends a clock.
    void wait();
    void acknowledge(const ModelTransfer& transfer);
    void signal_bus_error();

    std::uint64_t extra_waits() { return options_.jitter == 0 ? 0 : random_() % (options_.jitter + 1); }
    /// The wait states of a transfer, with the jitter.
    std::uint64_t waits_at(Address address);
    bool requests(const Transfer& transfer) const {
        return out_.requests() && out_.address == transfer.address &&
               out_.kind == static_cast<std::uint8_t>(transfer.kind) && out_.writes == transfer.is_write() &&
               (!out_.writes || out_.data == transfer.data);
    }
    void check_retire_port(const ModelStep& step) const;
    /// A core that has halted or faulted must stay off the bus.
    void check_stays_idle(const char* model_state);

    std::string describe(const Transfer& transfer) const;
    /// What the core is doing in this clock.
    std::string describe_core() const;
    Difference hang(const std::string& awaited) const;
    Difference missed_fault() const;
    /// Where addresses are wider than words, only their low bits are compared.
    bool is_same_pc(Address model, Address core) const {
        return ((model ^ core) & machine_.spec().word_mask()) == 0;
    }

    const subleq::SubleqMachine& machine_;
    Core& core_;
    const CoreOutputs& out_;
    CheckOptions options_;
    std::uint64_t clock_;
    CoreLog log_;

private:
    bool has_fetched(Address address) const;

    std::mt19937_64 random_;
};

/// Requires the model's transfer on every clock.
std::unique_ptr<Checker> make_clock_checker(const subleq::SubleqMachine&, Core&, const CheckOptions&);
/// Requires the model's effects from each instruction, in any number of clocks.
std::unique_ptr<Checker> make_instruction_checker(const subleq::SubleqMachine&, Core&, const CheckOptions&);

} // namespace minuend::hdl
