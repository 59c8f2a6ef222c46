#include "hdl/binding/bound_checker.hpp"

#include "hdl/cosim/waivers.hpp"

#include <fmt/core.h>

namespace minuend::hdl {

void BoundChecker::drive_streams() {
    if (binding_.input.data) {
        const Entry* input = scoreboard_.next(Route::input);
        if (input != nullptr && !input_stall_) {
            input_stall_ = binding_.input.valid ? stall_for(*input) : 0;
        }
        const bool is_valid = input != nullptr && input_stall_ == 0;
        in_pins_[in_pin::input_valid] = is_valid ? 1 : 0;
        in_pins_[in_pin::input_data] = is_valid ? input->data : noise();
    }
    if (binding_.output.ready) {
        const Entry* output = scoreboard_.next(Route::output);
        if (output != nullptr && !output_stall_) {
            output_stall_ = stall_for(*output);
        }
        // A core with an output register goes on during a stall, and must not overtake the model.
        if (output != nullptr && last_completed_ > output->instruction + lead / 2) {
            output_stall_ = 0;
        }
        in_pins_[in_pin::output_ready] = output_stall_.value_or(0) == 0 ? 1 : 0;
    }
}

/// A stall may have to begin with its instruction, so the jitter is scaled to outlast the fetches.
std::uint64_t BoundChecker::stall_for(const Entry& entry) {
    return machine_.bus().region_at(entry.address)->wait_states + extra_waits() * pipeline_clocks;
}

void BoundChecker::count_down(std::optional<std::uint64_t>& stall, Route route, bool is_core_waiting) {
    if (stall.value_or(0) == 0) {
        return;
    }
    // Some cores show that they are waiting only once the other side is ready.
    const bool is_due = scoreboard_.next(route)->instruction == scoreboard_.oldest_instruction();
    if (is_core_waiting || is_due || idle_clocks_ > pipeline_clocks) {
        stall = stall.value_or(0) - 1;
        idle_clocks_ -= idle_clocks_ != 0 ? 1 : 0;
    }
}

bool BoundChecker::takes_input() const {
    return out_pins_[out_pin::input_ready] != 0 &&
           (!binding_.input.valid || in_pins_[in_pin::input_valid] != 0);
}

bool BoundChecker::gives_output() const {
    return out_pins_[out_pin::output_valid] != 0 &&
           (!binding_.output.ready || in_pins_[in_pin::output_ready] != 0);
}

/// Whether a strobe is still high from the clock before, and is not the next instruction's output.
bool BoundChecker::holds_strobe() const {
    const Entry* next = scoreboard_.next(Route::output);
    const bool is_due =
        next != nullptr && next->instruction == scoreboard_.oldest_instruction() && is_on_output_pins(*next);
    // Taking an output early would move on the input pins before the core has sampled them.
    const bool is_early =
        waives_long_strobes_ && binding_.input.data && !binding_.input.ready && !has_written_port_;
    return !binding_.output.ready && last_output_ == out_pins_[out_pin::output_data] && (!is_due || is_early);
}

bool BoundChecker::is_on_output_pins(const Entry& entry) const {
    return (entry.data & low_bits(out_pins_[out_pin::output_bits])) == out_pins_[out_pin::output_data];
}

void BoundChecker::sample_streams() {
    count_down(input_stall_, Route::input, out_pins_[out_pin::input_ready] != 0);
    count_down(output_stall_, Route::output, out_pins_[out_pin::output_valid] != 0);
    if (takes_input()) {
        log_.add({clock(), 0, in_pins_[in_pin::input_data] & low_bits(out_pins_[out_pin::input_bits]),
                  CoreEvent::Kind::input});
        const Entry* expected = scoreboard_.next(Route::input);
        if (expected == nullptr) {
            throw unexpected("the core reads a port once too often", "input", Route::input);
        }
        complete(*expected);
        input_stall_.reset();
    }
    if (gives_output()) {
        take_output();
        last_output_ = out_pins_[out_pin::output_data];
    } else {
        last_output_.reset();
    }
}

void BoundChecker::take_output() {
    const Word value = out_pins_[out_pin::output_data];
    if (holds_strobe() && waives_long_strobes_) {
        return;
    }
    log_.add({clock(), 0, value, CoreEvent::Kind::output});
    if (holds_strobe()) {
        throw Difference{.what = "the output strobe lasts more than a clock",
                         .model = "one output of " + hex(value),
                         .core = fmt::format("'{}' is still high", binding_.output.valid.text),
                         .instruction = last_output_instruction_,
                         .advice = fmt::format("to allow that, waive '{}'", long_strobe_waiver)};
    }
    const Entry* expected = scoreboard_.next(Route::output);
    if (expected == nullptr || !is_on_output_pins(*expected)) {
        throw unexpected("the output differs", "output of " + hex(value), Route::output);
    }
    last_output_instruction_ = expected->instruction;
    complete(*expected);
    output_stall_.reset();
    has_written_port_ = false;
}

} // namespace minuend::hdl
