#include "frontend/suite/case_machine.hpp"

#include "core/error.hpp"
#include "core/files.hpp"
#include "machines/builder.hpp"
#include "machines/loader.hpp"
#include "machines/program_loader.hpp"

#include <utility>

namespace minuend::suite {

CaseInputs load_inputs(const Registry& registry, const Case& test) {
    CaseInputs inputs{.input = test.input};
    if (!test.recording.empty()) {
        inputs.recording = read_recording(test.recording);
    }
    if (test.machine.empty() && inputs.recording) {
        const auto describe = test.program.empty() ? description_of : description_for_new_program;
        inputs.description = describe(registry, inputs.recording->start.metadata(), test.overrides);
    } else {
        inputs.description = load_description(registry, test.machine, test.overrides);
    }
    if (!test.program.empty()) {
        inputs.program = load_program(registry, inputs.description, test.program);
    } else if (!inputs.recording && !inputs.description.cpu.settings.has("programs")) {
        throw Error("the case needs a 'program' or a 'replay'");
    }
    if (!test.input_file.empty()) {
        const Bytes bytes = read_file(test.input_file, max_guest_bytes);
        inputs.input.assign(bytes.begin(), bytes.end());
    }
    return inputs;
}

Input CaseMachine::CaseHost::read(Channel channel, const Counters& at) {
    const Input input = ScriptedHost::read(channel, at);
    if (input.status == Input::Status::pending && std::exchange(skips_ahead, false)) {
        return ScriptedHost::read(channel, {unlimited, at.cycles});
    }
    return input;
}

CaseMachine::CaseMachine(const Registry& registry, const Case& test, const CaseInputs& inputs)
    : host_(inputs.input, inputs.description.clock_rate), limits_(test.limits) {
    for (const KeyEvent& key : test.keys) {
        host_.add_key(key.instruction, key.code);
    }
    const Recording* recording = inputs.recording ? &*inputs.recording : nullptr;
    Host& host = recording != nullptr ? static_cast<Host&>(replay_.emplace(*recording, host_)) : host_;
    machine_ = build_machine(registry, inputs.description, host, test.seed);
    if (recording != nullptr && test.program.empty()) {
        recording->start.restore(*machine_);
    } else {
        machine_->load(inputs.program);
    }
    if (recording != nullptr && limits_.instructions == unlimited && limits_.cycles == unlimited) {
        const bool unchanged = test.program.empty() && test.machine.empty() && test.overrides.empty();
        exact_replay_ = unchanged ? recording : nullptr;
        // If the recorded run halted, a changed program gets no limit, as it may take longer to halt.
        limits_ = unchanged || recording->end.stop != Stop::halted ? recording->limits() : limits_;
    }
}

Stop CaseMachine::run(const Limits& limits) {
    const Stop stop = machine_->run(limits);
    if (replay_) {
        replay_->check();
    }
    return stop;
}

bool CaseMachine::skip_to_next_input() {
    host_.skips_ahead = true;
    return !replay_ || replay_->skip_ahead();
}

} // namespace minuend::suite
