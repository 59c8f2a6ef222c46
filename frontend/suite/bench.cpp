#include "frontend/suite/bench.hpp"

#include "core/error.hpp"
#include "core/files.hpp"
#include "machines/builder.hpp"
#include "machines/loader.hpp"
#include "machines/program_loader.hpp"

#include <utility>

namespace minuend::suite {

Materials gather_materials(const Registry& registry, const Case& test) {
    Materials materials{.input = test.input};
    if (!test.recording.empty()) {
        materials.recording = read_recording(test.recording);
    }
    if (test.machine.empty() && materials.recording) {
        const auto describe = test.program.empty() ? description_of : description_for_new_program;
        materials.description = describe(registry, materials.recording->start.outline(), test.overrides);
    } else {
        materials.description = load_description(registry, test.machine, test.overrides);
    }
    if (!test.program.empty()) {
        materials.program = load_program(registry, materials.description, test.program);
    } else if (!materials.recording && !materials.description.cpu.settings.has("programs")) {
        throw Error("the case needs a 'program' or a 'replay'");
    }
    if (!test.input_file.empty()) {
        const Bytes bytes = read_file(test.input_file, max_guest_bytes);
        materials.input.assign(bytes.begin(), bytes.end());
    }
    return materials;
}

Input Bench::CaseHost::read(Channel channel, const Counters& at) {
    const Input input = ScriptedHost::read(channel, at);
    if (input.status == Input::Status::pending && std::exchange(hurrying, false)) {
        return ScriptedHost::read(channel, {unlimited, at.cycles});
    }
    return input;
}

Bench::Bench(const Registry& registry, const Case& test, const Materials& materials)
    : host_(materials.input, materials.description.clock_rate), limits_(test.limits) {
    for (const KeyEvent& key : test.keys) {
        host_.add_key(key.instruction, key.code);
    }
    const Recording* recording = materials.recording ? &*materials.recording : nullptr;
    Host& host = recording != nullptr ? static_cast<Host&>(replay_.emplace(*recording, host_)) : host_;
    machine_ = build_machine(registry, materials.description, host, test.seed);
    if (recording != nullptr && test.program.empty()) {
        recording->start.restore(*machine_);
    } else {
        machine_->load(materials.program);
    }
    if (recording != nullptr && limits_.instructions == unlimited && limits_.cycles == unlimited) {
        const bool unchanged = test.program.empty() && test.machine.empty() && test.overrides.empty();
        exact_replay_ = unchanged ? recording : nullptr;
        // A changed program may take longer to reach the halt that the recorded one came to.
        limits_ = unchanged || recording->end.stop != Stop::halted ? recording->limits() : limits_;
    }
}

Stop Bench::run(const Limits& limits) {
    const Stop stop = machine_->run(limits);
    if (replay_) {
        replay_->check();
    }
    return stop;
}

bool Bench::hurry_input() {
    host_.hurrying = true;
    return !replay_ || replay_->skip_ahead();
}

} // namespace minuend::suite
