#include "frontend/debugger/core/driver.hpp"

#include "core/error.hpp"

#include <algorithm>
#include <poll.h>

namespace minuend::debug {

namespace {

using Progress = Debugger::Progress;

DebuggerOptions options_for_session(const Session& session, std::uint64_t history_bytes) {
    DebuggerOptions options{history_bytes};
    if (const std::optional<Recording>& recording = session.boot().recording) {
        options.last_instruction = recording->limits().instructions;
    }
    if (session.is_recording()) {
        options.why_read_only = "while it is being recorded";
    }
    return options;
}

} // namespace

Driver::Driver(Session& session, std::uint64_t history_bytes)
    : session_(session),
      shell_(make_inspector(session.registry(), session.machine()),
             options_for_session(session, history_bytes), [this](std::string_view text) { print(text); }) {
    shell_.set_metadata_source([&session] { return session.metadata(); });
    shell_.files() = session.files();
}

void Driver::print(std::string_view text) {
    // Logging, even of nothing, flushes the guest's output, which must come first.
    session_.live().log("");
    if (print_) {
        print_(text);
    }
}

bool Driver::is_resting() const {
    const LiveHost& live = session_.live();
    if (!guest_sleeps_ || LiveHost::Clock::now() >= live.rest_end()) {
        return false;
    }
    pollfd input{live.descriptor(), POLLIN, 0};
    return poll(&input, 1, 0) <= 0;
}

Progress Driver::advance(std::uint64_t max_steps) {
    if (shell_.debugger().is_running_forwards() && is_resting()) {
        return Progress::resting;
    }
    if (guest_sleeps_) {
        session_.live().stop_listening();
    }
    const Progress progress = shell_.advance(max_steps);
    guest_sleeps_ = progress == Progress::resting;
    try {
        Debugger& debugger = shell_.debugger();
        if (debugger.history().now() == debugger.history().present() &&
            debugger.inspector().between_steps()) {
            session_.service(debugger.last_stop());
        } else {
            session_.live().service(); // Steps that are run again must not reach the recording.
        }
    } catch (const Error& error) {
        shell_.fail(error);
        return Progress::stopped;
    }
    if (progress != Progress::waiting) {
        return progress;
    }
    ReplayHost* replay = session_.replay();
    if (replay != nullptr && !replay->skip_ahead()) {
        shell_.interrupt("the recording has no more input");
        return Progress::stopped;
    }
    return replay != nullptr || session_.live().skip_input_delay() ? Progress::running : progress;
}

void Driver::wait(std::chrono::milliseconds longest) const {
    const LiveHost& live = session_.live();
    if (guest_sleeps_) {
        const auto left =
            std::chrono::ceil<std::chrono::milliseconds>(live.rest_end() - LiveHost::Clock::now());
        longest = std::clamp(left, {}, longest);
    }
    pollfd input{live.descriptor(), POLLIN, 0};
    poll(&input, 1, static_cast<int>(longest.count()));
}

void Driver::return_to_present() {
    print_ = nullptr;
    shell_.interrupt({});
    Debugger& debugger = shell_.debugger();
    const History& history = debugger.history();
    const auto run_to_completion = [&] {
        while (debugger.advance() == Progress::running) {
        }
        debugger.stop({});
    };
    if (history.now() != history.present()) {
        debugger.go_to(history.present());
        run_to_completion();
    }
    // A partly run step may have consumed input that only the history now holds, so finish that step.
    if (history.host().has_more() || !debugger.inspector().between_steps()) {
        debugger.run(1);
        run_to_completion();
    }
}

} // namespace minuend::debug
