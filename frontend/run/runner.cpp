#include "frontend/run/runner.hpp"

#include "core/cpu_time.hpp"
#include "core/error.hpp"
#include "core/numbers.hpp"

#include <fmt/core.h>
#include <poll.h>

namespace minuend {

namespace {

// A slice is short enough for keys and frames to feel immediate. Its cap bounds the delay when a guest
// turns from work that runs fast to work that runs slowly.
constexpr std::chrono::microseconds slice_time{2000};
constexpr std::uint64_t min_slice_instructions = 1 << 10;
constexpr std::uint64_t max_slice_instructions = 1 << 24;
// A signal that comes just before a wait does not break it off.
constexpr std::chrono::milliseconds longest_wait{200};

/// Returns true if `input` has something to read.
bool wait_for_descriptors(int input, int window, std::chrono::nanoseconds time) {
    std::array<pollfd, 2> requests{{{input, POLLIN, 0}, {window, POLLIN, 0}}};
    const timespec timeout{0, std::clamp<std::chrono::nanoseconds>(time, {}, longest_wait).count()};
    return ppoll(requests.data(), requests.size(), &timeout, nullptr) > 0 && requests[0].revents != 0;
}

Limits limits_of(const Session& session, Limits limits) {
    if (const std::optional<Recording>& recording = session.boot().recording) {
        limits.instructions = std::min(limits.instructions, recording->limits().instructions);
    }
    return limits;
}

bool has_shown_nothing(Session& session) {
    const Device* display = session.machine().display();
    return !session.live().has_ever_written() && (display == nullptr || !display->has_drawn());
}

bool has_diverged(Session& session, const Ending& ending) {
    const Boot& boot = session.boot();
    if (!boot.is_as_recorded || !boot.recording || ending.interrupted) {
        return false;
    }
    const bool stopped_early = (ending.stop == Stop::limit || ending.stop == Stop::resting) &&
                               !boot.recording->limits().reached_by(session.machine().counters());
    return !stopped_early && !boot.recording->agrees_with(session.machine());
}

} // namespace

Runner::Runner(Session& session, const RunOptions& options, const std::string& snapshot_path,
               const RunExtensions& extensions)
    : session_(session), extensions_(extensions), limits_(limits_of(session, options.limits)),
      quiet_(options.quiet), slice_instructions_(min_slice_instructions),
      screen_(session, options, snapshot_path.empty() ? "minuend.snapshot" : snapshot_path, extensions) {}

const RunExtensions& Runner::no_extensions() {
    static const RunExtensions none;
    return none;
}

Ending Runner::run(const Advance& advance) {
    session_.begin();
    if (!quiet_ && !session_.boot().explanation.empty()) {
        note(session_.boot().explanation);
    }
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
    } catch (const Error&) {
        ending.interrupted = true;
        ending.failure = std::current_exception();
    }
    status_line_.clear();
    session_.live().release_terminal();
    return ending;
}

void Runner::linger(const Ending& ending) {
    if (!ending.interrupted && screen_.finish()) {
        while (!is_interrupted()) {
            screen_.update([this] { return status(); });
            wait_for_descriptors(-1, screen_.descriptor(), screen_.next_update() - Clock::now());
        }
    }
}

bool Runner::step(const Advance& advance, Ending& ending) {
    ending.stop = Stop::fault; // What a recording is to say if a device throws.
    ending.stop = run_slice(advance);
    session_.service(ending.stop);
    screen_.touch();

    ReplayHost* replay = session_.replay();
    Clock::time_point deadline;
    switch (ending.stop) {
    case Stop::halted:
    case Stop::fault:
    case Stop::input: return false;
    case Stop::limit: break;
    case Stop::resting:
        // A replay keeps the recorded pace only for someone who is watching.
        if (replay == nullptr || screen_.is_open()) {
            deadline = session_.live().rest_end();
        }
        break;
    case Stop::waiting:
        if (replay != nullptr && !replay->skip_ahead()) {
            return false;
        }
        if (replay == nullptr && !session_.live().hurry_input()) {
            deadline = Clock::time_point::max();
        }
        break;
    }
    if (limits_.reached_by(session_.machine().counters())) {
        return false;
    }
    if (!quiet_ && status_line_.is_due()) {
        status_line_.show(status());
    }
    idle_until(deadline);
    ending.interrupted = is_interrupted();
    ending.signal = interrupts_.signal();
    return !ending.interrupted;
}

Stop Runner::run_slice(const Advance& advance) {
    const std::uint64_t before = session_.machine().counters().instructions;
    Limits limits = limits_;
    limits.instructions =
        std::min(limits.instructions, before + std::min(slice_instructions_, unlimited - before));
    const std::chrono::nanoseconds start = thread_cpu_time();
    const Stop stop = advance(limits);
    const std::chrono::nanoseconds taken = thread_cpu_time() - start;

    const std::uint64_t done = session_.machine().counters().instructions - before;
    // One slow slice may only mean that the JIT was translating, so the size falls by no more than this.
    constexpr std::int64_t steepest_fall = 4;
    if (taken > 2 * slice_time) {
        slice_instructions_ /= std::min<std::int64_t>(steepest_fall, taken / slice_time);
        slice_instructions_ = std::max(slice_instructions_, min_slice_instructions);
    } else if (taken < slice_time && done >= slice_instructions_) {
        slice_instructions_ = std::min(2 * slice_instructions_, max_slice_instructions);
    }
    return stop;
}

void Runner::idle_until(Clock::time_point deadline) {
    while (!is_interrupted()) {
        if (screen_.update([this] { return status(); })) {
            deadline = {};
        }
        const bool paused = screen_.is_paused();
        const Clock::time_point now = Clock::now();
        if (is_interrupted() || (!paused && now >= deadline)) {
            return;
        }
        const Clock::time_point wake =
            paused ? screen_.next_update() : std::min(deadline, screen_.next_update());
        const int input = paused ? -1 : session_.live().descriptor();
        if (wait_for_descriptors(input, screen_.descriptor(), wake - now)) {
            session_.live().stop_listening();
            deadline = {};
        }
    }
}

std::string Runner::status() const {
    std::string text;
    for (const auto& extension : extensions_) {
        const std::string part = extension->status();
        text += (text.empty() || part.empty() ? "" : ", ") + part;
    }
    return text;
}

int conclude(Session& session, const Ending& ending, bool quiet) {
    if (ending.failure) {
        std::rethrow_exception(ending.failure);
    }
    Machine& machine = session.machine();
    const std::string counts =
        fmt::format("{} instructions and {} cycles", with_commas(machine.counters().instructions),
                    with_commas(machine.counters().cycles));
    if (ending.name() == name_of(Stop::fault)) {
        note("fault: " + machine.fault());
    } else if (!quiet && ending.name() != name_of(Stop::halted)) {
        const std::string_view how = ending.interrupted           ? "interrupted"
                                     : ending.stop == Stop::input ? "input ran out"
                                                                  : "stopped";
        note(fmt::format("{} after {}", how, counts));
    } else if (!quiet && has_shown_nothing(session) && isatty(STDERR_FILENO) != 0) {
        note(fmt::format("halted after {}, with no output", counts));
    }
    if (has_diverged(session, ending)) {
        note(fmt::format("error: the replay, after {}, is not in the state that was recorded", counts));
        return exit_status::check_failed;
    }
    return ending.exit_status(machine);
}

} // namespace minuend
