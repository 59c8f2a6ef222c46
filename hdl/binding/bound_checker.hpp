#pragma once

#include "hdl/binding/pins.hpp"
#include "hdl/binding/scoreboard.hpp"
#include "hdl/cosim/checker.hpp"

namespace minuend::hdl {

/// Checks a core that a binding attaches. It plays the core's memory and its input and output pins, and
/// requires the model's writes, inputs and outputs, each in their order.
class BoundChecker final : public Checker {
public:
    /// Throws SourceError if the core's words are not the machine's size.
    BoundChecker(const subleq::SubleqMachine& machine, Core& core, const CheckOptions& options);

    // bound_checker.cpp: the course of a run
    void start() override;
    void check(const ModelStep& step) override;
    void catch_up() override;
    std::uint64_t backlog() const override { return scoreboard_.backlog(); }
    std::uint64_t max_backlog() const override { return lead; }
    Word word_at(Address address) const override { return scoreboard_.word_at(address); }

private:
    using Entry = Scoreboard::Entry;
    using Route = Scoreboard::Route;

    /// How many instructions the model runs ahead of the core.
    static constexpr std::uint64_t lead = 8;
    /// The most clocks that an instruction is taken to spend in a pipeline.
    static constexpr std::uint64_t pipeline_clocks = 16;

    /// A transfer under a handshake.
    struct Request {
        Transfer transfer;
        std::uint64_t waits_left = 0;
    };

    void load_arrays();
    void reset_for(std::uint64_t clocks);
    /// Gives the core this clock's inputs, and lets its outputs settle.
    void begin_clock();
    /// Checks what the core does in this clock, and gives the rising edge.
    void end_clock();
    void check_progress();
    void check_halt();
    bool goes_past_model() const;
    bool awaits_input() const;
    void complete(const Entry& entry);
    Difference unexpected(const std::string& what, const std::string& core, Route route) const;
    Difference never_writes() const;
    std::string describe(const Entry& entry) const;

    // bound_memory.cpp
    void drive_memory();
    bool answer_reads_at_once();
    void answer_request();
    void sample_memory();
    void sample_read_port(std::size_t port);
    void take_write(const Transfer& write);
    /// The write that the memory takes in this clock, if any.
    std::optional<Transfer> current_write() const;
    Transfer current_request() const;
    Address address_on(std::size_t pin) const { return out_pins_[pin] & ~(machine_.spec().stride() - 1); }
    std::size_t first_free_running_port() const { return binding_.memory.request ? 1 : 0; }

    // bound_streams.cpp
    void drive_streams();
    void sample_streams();
    void take_output();
    std::uint64_t stall_for(const Entry& entry);
    void count_down(std::optional<std::uint64_t>& stall, Route route, bool is_core_waiting);
    bool takes_input() const;
    bool gives_output() const;
    bool holds_strobe() const;
    bool is_on_output_pins(const Entry& entry) const;

    const Binding& binding_;
    std::vector<Word>& in_pins_;
    const std::vector<Word>& out_pins_;
    Scoreboard scoreboard_;
    bool waives_long_strobes_;
    std::uint64_t array_words_ = 0; ///< of the longest memory inside the core

    std::uint64_t last_completed_ =
        0; ///< the instruction of the core's last write, input or output; 0 if none
    bool model_has_halted_ = false;
    bool has_run_ = false; ///< `halted` has been low since the reset
    std::uint64_t idle_clocks_ = 0;
    std::optional<Word> last_pc_;

    /// For each read port, the words on their way to the core; the first is on its pins.
    std::vector<std::vector<Word>> read_pipelines_;
    std::vector<std::optional<Transfer>> last_reads_;
    std::optional<Request> request_;
    std::optional<Transfer> acknowledged_; ///< in this clock

    // The clocks for which each stream is still held up; empty until its next transfer is known
    std::optional<std::uint64_t> input_stall_;
    std::optional<std::uint64_t> output_stall_;
    std::uint64_t last_output_instruction_ = 0;
    bool has_written_port_ = false; ///< since the last output, the memory port has shown a write to a device
    std::optional<Word> last_output_; ///< what was offered in the clock before, if anything
};

} // namespace minuend::hdl
