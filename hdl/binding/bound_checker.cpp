#include "hdl/binding/bound_checker.hpp"

#include "core/diagnostics.hpp"
#include "core/numbers.hpp"
#include "hdl/cosim/waivers.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <utility>

namespace minuend::hdl {

BoundChecker::BoundChecker(const subleq::SubleqMachine& machine, Core& core, const CheckOptions& options)
    : Checker(machine, core, options), binding_(*options.binding), in_pins_(core.in_pins),
      out_pins_(core.out_pins), scoreboard_(machine, binding_),
      waives_long_strobes_(std::ranges::count(options.waivers, long_strobe_waiver, &Term::text) != 0) {
    core.settle();
    const unsigned word_bits = machine.spec().shape.word_bits;
    const auto require_word = [&](const Term& term, const char* verb, std::size_t pin) {
        if (out_pins_[pin] != word_bits) {
            fail_at(term.location,
                    fmt::format("{}: '{}' {} {} bits, but {} has {}-bit words", term.key, term.text, verb,
                                out_pins_[pin], machine.description().name, word_bits));
        }
    };
    const MemoryBinding& memory = binding_.memory;
    require_word(memory.write_data, "has", out_pin::write_bits);
    for (std::size_t i = 0; i < memory.arrays.size(); ++i) {
        require_word(memory.arrays[i], "has elements of", out_pin::array_bits(memory.read_ports.size(), i));
        array_words_ = std::max(array_words_, out_pins_[out_pin::array_words(memory.read_ports.size(), i)]);
    }
}

void BoundChecker::start() {
    scoreboard_.clear();
    const Address pc = machine_.cpu().registers().pc;
    if (pc != machine_.spec().start && !binding_.start_pc) {
        throw Difference{
            .what = fmt::format("the core cannot start at {}, as its binding has no start_pc", hex(pc)),
            .is_out_of_reach = true};
    }
    model_has_halted_ = has_run_ = has_written_port_ = false;
    idle_clocks_ = last_completed_ = 0;
    last_pc_ = last_output_ = input_stall_ = output_stall_ = std::nullopt;
    request_.reset();
    read_pipelines_.clear();
    for (const ReadPort& port : binding_.memory.read_ports) {
        read_pipelines_.emplace_back(std::max(port.latency, 1U));
    }
    std::ranges::fill(in_pins_, 0);
    in_pins_[in_pin::start_pc] = pc;

    // Some cores read their memory during the reset, and others clear it, so it is loaded both times.
    reset_for(binding_.reset_clocks / 2);
    load_arrays();
    reset_for(binding_.reset_clocks - binding_.reset_clocks / 2);
    load_arrays();
    in_pins_[in_pin::reset] = 0;
    in_pins_[in_pin::start] = 1;
    last_reads_.assign(read_pipelines_.size(), std::nullopt);
    restart();
}

void BoundChecker::load_arrays() {
    std::vector<Word> words(array_words_);
    for (std::size_t i = 0; i < words.size(); ++i) {
        words[i] = machine_.bus().peek(i * machine_.spec().stride()).value_or(0);
    }
    core_.load(words);
}

void BoundChecker::reset_for(std::uint64_t clocks) {
    last_reads_.assign(read_pipelines_.size(), std::nullopt);
    in_pins_[in_pin::reset] = 1;
    for (; clocks != 0; --clocks) {
        drive_memory();
        core_.settle();
        for (std::size_t port = first_free_running_port(); port < read_pipelines_.size(); ++port) {
            sample_read_port(port);
        }
        core_.clock();
    }
}

void BoundChecker::check(const ModelStep& step) {
    if (step.faults()) {
        return catch_up();
    }
    const Word input_mask = low_bits(out_pins_[out_pin::input_bits]);
    if (const std::optional<Word> input = scoreboard_.input_beyond(step, input_mask)) {
        scoreboard_.hide(step);
        catch_up();
        throw Difference{
            .what = fmt::format("the input {} does not fit in '{}'", hex(*input), binding_.input.data.text),
            .is_out_of_reach = true};
    }
    scoreboard_.add(step);
    model_has_halted_ = step.halts;
    while (scoreboard_.backlog() >= (step.halts ? 1 : lead)) {
        begin_clock();
        end_clock();
        check_progress();
    }
    if (step.halts && binding_.halted) {
        check_halt();
    }
}

/// A pipelined core may be unable to finish these instructions without starting on later ones. They then stay
/// in the backlog.
void BoundChecker::catch_up() {
    while (scoreboard_.backlog() != 0) {
        begin_clock();
        if (goes_past_model() || (awaits_input() && idle_clocks_ + 1 >= options_.hang_clocks)) {
            return;
        }
        end_clock();
        check_progress();
    }
}

bool BoundChecker::goes_past_model() const {
    const std::optional<Transfer> write = current_write();
    return (write && !scoreboard_.ignores_write(write->address) &&
            scoreboard_.next(Route::write) == nullptr) ||
           (takes_input() && scoreboard_.next(Route::input) == nullptr) ||
           (gives_output() && !holds_strobe() && scoreboard_.next(Route::output) == nullptr);
}

bool BoundChecker::awaits_input() const {
    return out_pins_[out_pin::input_ready] != 0 && scoreboard_.next(Route::input) == nullptr;
}

void BoundChecker::begin_clock() {
    drive_memory();
    drive_streams();
    core_.settle();
    // Each answer may change the address on another port.
    for (std::size_t round = 0; round < read_pipelines_.size() && answer_reads_at_once(); ++round) {
        core_.settle();
    }
    if (binding_.memory.request) {
        answer_request();
    }
    if (binding_.interrupt) {
        const Entry* write = scoreboard_.next(Route::write);
        const bool asks =
            write != nullptr &&
            (write->saves_pc || (write->is_interrupted && out_pins_[out_pin::write_enable] != 0));
        if (std::exchange(in_pins_[in_pin::interrupt], asks) != Word{asks}) {
            core_.settle();
        }
    }
}

void BoundChecker::end_clock() {
    ++idle_clocks_;
    if (const Word pc = out_pins_[out_pin::pc]; binding_.pc && std::exchange(last_pc_, pc) != pc) {
        log_.add({clock(), pc, 0, CoreEvent::Kind::pc});
    }
    sample_streams();
    sample_memory();
    core_.clock();
    ++clock_;
}

void BoundChecker::check_progress() {
    const bool is_halted = out_pins_[out_pin::halted] != 0;
    has_run_ = has_run_ || !is_halted;
    const Entry* awaited = scoreboard_.oldest();
    if (awaited == nullptr) {
        return;
    }
    // A core may say that it has halted while its last effects are still in its pipeline.
    if (is_halted && has_run_ && (!model_has_halted_ || idle_clocks_ > pipeline_clocks)) {
        throw Difference{.what = "the core halts too soon",
                         .model = "goes on",
                         .core = "halted",
                         .instruction = awaited->instruction - (last_completed_ != 0 ? 1 : 0)};
    }
    if (idle_clocks_ < options_.hang_clocks) {
        return;
    }
    const char* missing = awaited->route == Route::input    ? "its taking the input"
                          : awaited->route == Route::output ? "its output"
                                                            : "a write";
    Difference difference =
        last_completed_ != 0 || awaited->route != Route::write ? hang(missing) : never_writes();
    difference.model = describe(*awaited);
    if (awaits_input()) {
        difference.core = "asks for input that the model does not read";
    } else if (!has_run_) {
        difference.core = fmt::format("halted ever since the reset: '{}' is high", binding_.halted.text);
    }
    difference.instruction = awaited->instruction;
    throw Difference(difference);
}

Difference BoundChecker::never_writes() const {
    const MemoryBinding& memory = binding_.memory;
    const std::string enable =
        memory.request ? fmt::format("'{}' with '{}'", memory.write_enable.text, memory.request.text)
                       : fmt::format("'{}'", memory.write_enable.text);
    return {.what =
                fmt::format("the core never writes: {} has not been high in the {} clocks since the reset",
                            enable, with_commas(options_.hang_clocks)),
            .core = "no transfer",
            .advice = "check the binding's clock, reset, start, ties and write_enable"};
}

void BoundChecker::check_halt() {
    idle_clocks_ = 0;
    while (out_pins_[out_pin::halted] == 0) {
        if (idle_clocks_ >= options_.hang_clocks) {
            throw Difference{"the core does not halt", "halted",
                             fmt::format("'{}' stays low", binding_.halted.text)};
        }
        begin_clock();
        end_clock();
    }
    // Any further write, input or output is a difference.
    const std::uint64_t halted_at = clock_;
    while (clock_ < halted_at + pipeline_clocks) {
        begin_clock();
        end_clock();
    }
    clock_ = halted_at;
}

void BoundChecker::complete(const Entry& entry) {
    last_completed_ = entry.instruction;
    scoreboard_.complete(entry);
    idle_clocks_ = 0;
}

/// The core does something on `route` that the model does not. The oldest incomplete instruction is blamed.
Difference BoundChecker::unexpected(const std::string& what, const std::string& core, Route route) const {
    const Entry* expected = scoreboard_.oldest();
    if (expected == nullptr) {
        return {model_has_halted_ ? "the core does not halt" : what, "halted", core};
    }
    if (const Entry* alike = scoreboard_.next(route);
        alike != nullptr && alike->instruction == expected->instruction) {
        expected = alike;
    }
    return {.what = what, .model = describe(*expected), .core = core, .instruction = expected->instruction};
}

std::string BoundChecker::describe(const Entry& entry) const {
    switch (entry.route) {
    case Route::input: return "input of " + hex(entry.data);
    case Route::output: return "output of " + hex(entry.data & low_bits(out_pins_[out_pin::output_bits]));
    default: return Checker::describe(entry);
    }
}

} // namespace minuend::hdl
