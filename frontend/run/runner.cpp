#include "frontend/run/runner.hpp"

#include "core/cpu_time.hpp"
#include "core/error.hpp"

#include <poll.h>

namespace minuend {

namespace {

// Input and frames are handled between slices. The instruction cap bounds the delay when a guest moves
// from code that is emulated quickly to code that is emulated slowly.
constexpr std::chrono::microseconds slice_time{2000};
constexpr std::uint64_t min_slice_instructions = 1 << 10;
constexpr std::uint64_t max_slice_instructions = 1 << 24;
// Waits are bounded because a signal that arrives just before ppoll() does not interrupt it.
constexpr std::chrono::milliseconds longest_wait{200};

/// Returns true if `input` has something to read.
bool wait_for_descriptors(int input, int window, std::chrono::nanoseconds time) {
    std::array<pollfd, 2> requests{{{input, POLLIN, 0}, {window, POLLIN, 0}}};
    const timespec timeout{0, std::clamp<std::chrono::nanoseconds>(time, {}, longest_wait).count()};
    return ppoll(requests.data(), requests.size(), &timeout, nullptr) > 0 && requests[0].revents != 0;
}

} // namespace

Runner::Runner(Session& session, const RunOptions& options, const std::string& snapshot_path,
               RunExtensionList extensions)
    : session_(session), extensions_(extensions), limits_(options.limits), quiet_(options.quiet),
      slice_instructions_(min_slice_instructions),
      pacer_(options.speed, session.machine().description().clock_rate),
      window_(session, pacer_, options, snapshot_path, extensions) {
    session.audio().set_quiet(quiet_);
    if (const std::optional<Recording>& recording = session.boot().recording) {
        limits_.instructions = std::min(limits_.instructions, recording->limits().instructions);
    }
}

Ending Runner::run(const Advance& advance) {
    session_.begin();
    if (!quiet_ && !session_.boot().explanation.empty()) {
        note(session_.boot().explanation);
    }
    window_.note_unseen_shell();
    Advance extended = advance;
    for (const auto& extension : extensions_) {
        extended = [&extension, next = std::move(extended)](const Limits& limits) {
            return extension->advance(limits, next);
        };
    }
    Ending ending;
    try {
        while (step(extended, ending)) {
        }
        if (ending.is(Stop::halted) || ending.is(Stop::input)) {
            session_.audio().play_queued([&] {
                window_.update();
                return is_interrupted();
            });
        }
    } catch (const Error&) {
        ending.interrupted = true;
        ending.failure = std::current_exception();
    }
    status_line_.clear();
    session_.live().release_terminal();
    return ending;
}

void Runner::show_last_frame(const Ending& ending) {
    if (!ending.interrupted && window_.finish()) {
        while (!is_interrupted()) {
            window_.update();
            wait_for_descriptors(-1, window_.descriptor(), window_.next_update() - Clock::now());
        }
    }
}

bool Runner::step(const Advance& advance, Ending& ending) {
    ending.stop = Stop::fault; // Stays, and is recorded, if a device throws.
    ending.stop = run_slice(advance);
    session_.service(ending.stop);
    window_.mark_dirty();

    const std::optional<Clock::time_point> deadline = wake_time(ending.stop);
    if (!deadline || limits_.reached_by(session_.machine().counters())) {
        return false;
    }
    if (!quiet_ && pacer_.take_overload_warning()) {
        status_line_.clear();
        window_.notify("this computer cannot keep up with " + pacer_.describe());
    }
    if (!quiet_ && status_line_.is_due()) {
        status_line_.show(status_of(extensions_));
    }
    idle_until(*deadline);
    ending.interrupted = is_interrupted();
    ending.signal = Interrupts::signal();
    return !ending.interrupted;
}

std::optional<Runner::Clock::time_point> Runner::wake_time(Stop stop) {
    constexpr Clock::time_point at_once;
    ReplayHost* replay = session_.replay();
    switch (stop) {
    case Stop::halted:
    case Stop::fault:
    case Stop::input: break;
    case Stop::limit: return at_once;
    case Stop::resting:
        // A replay sleeps only in a window or at a chosen speed.
        if (replay != nullptr && !window_.is_open() && !pacer_.is_pacing()) {
            return at_once;
        }
        return session_.live().is_awaiting_clock() ? session_.live().rest_end()
                                                   : pacer_.scale_rest(session_.live().rest_end());
    case Stop::waiting:
        if (replay != nullptr) {
            return replay->skip_ahead() ? std::optional(at_once) : std::nullopt;
        }
        return session_.live().skip_input_delay() ? at_once : Clock::time_point::max();
    }
    return std::nullopt;
}

Stop Runner::run_slice(const Advance& advance) {
    const Counters before = session_.machine().counters();
    const auto limit = [](std::uint64_t end, std::uint64_t done, std::uint64_t slice) {
        return std::min(end, done + std::min(slice, unlimited - done));
    };
    const Clock::time_point start = Clock::now();
    const std::chrono::nanoseconds cpu_start = thread_cpu_time();
    Limits slice{limit(limits_.instructions, before.instructions, slice_instructions_),
                 limit(limits_.cycles, before.cycles,
                       std::min(pacer_.slice_cycles(), session_.audio().slice_cycles()))};
    // The slice's length follows the host's speed, so it must not decide what the JIT compiles.
    slice.slack = limits_.instructions - slice.instructions;
    const Stop stop = advance(slice);
    const std::chrono::nanoseconds taken = thread_cpu_time() - cpu_start;
    pacer_.account(session_.machine().counters().cycles - before.cycles, start, taken);

    const std::uint64_t done = session_.machine().counters().instructions - before.instructions;
    // One slow slice may only mean that the JIT was translating, so the size shrinks by at most this factor.
    constexpr std::int64_t max_shrink = 4;
    if (taken > 2 * slice_time) {
        slice_instructions_ /= std::min<std::int64_t>(max_shrink, taken / slice_time);
        slice_instructions_ = std::max(slice_instructions_, min_slice_instructions);
    } else if (taken < slice_time && done >= slice_instructions_) {
        slice_instructions_ = std::min(2 * slice_instructions_, max_slice_instructions);
    }
    return stop;
}

void Runner::idle_until(Clock::time_point deadline) {
    while (!is_interrupted()) {
        if (window_.update()) {
            deadline = {};
        }
        const Clock::time_point start =
            window_.is_paused() ? Clock::time_point::max() : std::max(deadline, pacer_.next_slice());
        const Clock::time_point now = Clock::now();
        if (is_interrupted() || now >= start) {
            return;
        }
        // Input wakes a guest that waits or rests, but does not shorten a pause or the pacer's wait.
        const int input = window_.is_paused() || now >= deadline ? -1 : session_.live().descriptor();
        const std::chrono::nanoseconds time = std::min(start, window_.next_update()) - now;
        if (wait_for_descriptors(input, window_.descriptor(),
                                 std::min(time, session_.audio().longest_wait()))) {
            session_.live().stop_listening();
            deadline = {};
        }
        if (!window_.is_paused()) {
            session_.play_sound();
        }
    }
}

} // namespace minuend
