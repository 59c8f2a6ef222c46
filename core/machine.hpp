#pragma once

#include "core/bus.hpp"
#include "core/description.hpp"
#include "core/host.hpp"
#include "core/irq.hpp"
#include "core/program.hpp"
#include "core/scheduler.hpp"

#include <functional>
#include <memory>
#include <span>
#include <string>

namespace minuend {

/// Counted from power-on. A run stops at the first instruction boundary that reaches either.
struct Limits {
    std::uint64_t instructions = unlimited;
    std::uint64_t cycles = unlimited;
    /// For a caller that only wants control back: an engine may pass `instructions` by up to this many, to
    /// stop at a point that does not affect what it compiles.
    std::uint64_t slack = 0;

    bool reached_by(const Counters& done) const {
        return done.instructions >= instructions || done.cycles >= cycles;
    }
};

enum class Stop : std::uint8_t {
    halted,
    limit,
    fault,
    input,   ///< input ran out on a machine that stops for that
    waiting, ///< the next instruction needs input that has not arrived; run again when it has
    resting, ///< the guest is idle, and Host::rest() chose to wait; run again afterwards
};

std::string_view name_of(Stop stop);

/// One way of running a machine. All of a machine's engines give identical results.
class Engine {
public:
    virtual ~Engine() = default;
    virtual Stop run(const Limits& limits) = 0;
    /// The machine's state was changed from outside; drop whatever was derived from it. A device may cause
    /// this call in the middle of an instruction.
    virtual void forget() {}
    /// The same, when only one word of memory was changed.
    virtual void forget_word(Address /*address*/) { forget(); }
};

enum class TraceLevel : std::uint8_t { instructions, transfers };
/// Takes whole lines, line end included.
using TraceSink = std::function<void(std::string_view)>;
using ByteSink = std::function<void(std::span<const std::uint8_t>)>;

/// What the devices and the CPU of one machine share. It stays at one address for the machine's life.
struct Board {
    Description description;
    Host* host = nullptr;
    std::uint64_t seed = 0;
    Counters counters; ///< up to date whenever a device is called
    Bus bus;
    Scheduler scheduler;
    CpuInputs cpu_inputs;
};

/// A CPU with its board. Each kind of CPU derives from this.
class Machine {
public:
    explicit Machine(std::unique_ptr<Board> board);
    virtual ~Machine() = default;

    Board& board() const { return *board_; }
    Bus& bus() const { return board_->bus; }
    const Description& description() const { return board_->description; }
    const Counters& counters() const { return board_->counters; }

    /// Once, before the first run; a machine that is to be restored needs none.
    void load(Program program);
    /// The loaded program's name, symbols and source lines. Its image has been released.
    const Program& program() const { return program_; }
    /// For a restored machine, which has loaded no program.
    void set_symbols(SymbolTable symbols) { program_.symbols = std::move(symbols); }

    void use_engine(std::string name, std::unique_ptr<Engine> engine);
    const std::string& engine_name() const { return engine_name_; }
    /// A halted machine stays halted, and a faulted one faults again.
    Stop run(const Limits& limits);
    /// Runs on the engine that defines the machine, describing each step to `sink`.
    virtual Stop run_traced(const Limits& limits, TraceLevel level, const TraceSink& sink) = 0;

    /// After Stop::halted: the guest's own exit code.
    virtual int exit_code() const { return 0; }
    /// After Stop::fault: one line that names the instruction, the place and the cause.
    virtual std::string fault() const = 0;
    /// Fills in the report's `pc` and `state`.
    virtual void report(Json& report) const = 0;

    /// The size of a whole dump, in bytes.
    virtual std::uint64_t dump_size() const;
    /// Bytes `start` up to `end` of memory. By default, the bus's words, with zeros for gaps.
    virtual void dump(std::uint64_t start, std::uint64_t end, const ByteSink& sink) const;
    /// The first device that is one, or null.
    const Device* display() const;

    /// Saves or restores everything that a run depends on, whatever the engine.
    void serialize(Archive& archive);
    /// To be called after changing state other than through the bus, such as a register or a device's
    /// storage.
    void state_changed();

protected:
    /// Called after the devices have seen the program and the bus has been laid out. Nothing reads the
    /// image after this, so it may be overwritten.
    virtual void load_cpu(Program& program) = 0;
    /// Called after the counters and the devices have been saved or restored.
    virtual void serialize_cpu(Archive& archive) = 0;

private:
    std::unique_ptr<Board> board_;
    Program program_;
    std::string engine_name_;
    std::unique_ptr<Engine> engine_;
};

} // namespace minuend
