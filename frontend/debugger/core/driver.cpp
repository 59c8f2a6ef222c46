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
    : session_(session), shell_(session.machine(), options_for_session(session, history_bytes),
                                [this](std::string_view text) { say(text); }) {
    shell_.take_outlines_with([&session] { return session.outline(); });
    shell_.files() = session.files();
}

void Driver::say(std::string_view text) {
    // A log line, even an empty one, first lets out what the guest has printed.
    session_.live().log("");
    if (say_) {
        say_(text);
    }
}

void Driver::service() {
    Debugger& debugger = shell_.debugger();
    if (debugger.history().now() == debugger.history().present() && debugger.inspector().between_steps()) {
        session_.service(debugger.last_stop());
    } else {
        session_.live().service(); // A recording is told only of the present.
    }
}

bool Driver::is_resting() const {
    const LiveHost& live = session_.live();
    if (!rests_ || LiveHost::Clock::now() >= live.rest_end()) {
        return false;
    }
    pollfd input{live.descriptor(), POLLIN, 0};
    return poll(&input, 1, 0) <= 0;
}

Progress Driver::advance(std::uint64_t most_steps) {
    if (shell_.debugger().is_running_forwards() && is_resting()) {
        return Progress::resting;
    }
    if (rests_) {
        session_.live().stop_listening();
    }
    const Progress progress = shell_.advance(most_steps);
    rests_ = progress == Progress::resting;
    try {
        service();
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
    return replay != nullptr || session_.live().hurry_input() ? Progress::running : progress;
}

void Driver::wait(std::chrono::milliseconds longest) const {
    const LiveHost& live = session_.live();
    if (rests_) {
        const auto left =
            std::chrono::ceil<std::chrono::milliseconds>(live.rest_end() - LiveHost::Clock::now());
        longest = std::clamp(left, {}, longest);
    }
    pollfd input{live.descriptor(), POLLIN, 0};
    poll(&input, 1, static_cast<int>(longest.count()));
}

void Driver::return_to_present() {
    say_ = nullptr;
    shell_.interrupt({});
    Debugger& debugger = shell_.debugger();
    const History& history = debugger.history();
    const auto complete_motion = [&] {
        while (debugger.advance() == Progress::running) {
        }
        debugger.stop({});
    };
    if (history.now() != history.present()) {
        debugger.go_to(history.present());
        complete_motion();
    }
    // The next step may have been begun, and have taken input that the host no longer has.
    if (history.journal().has_more() || !debugger.inspector().between_steps()) {
        debugger.run(1);
        complete_motion();
    }
}

} // namespace minuend::debug
