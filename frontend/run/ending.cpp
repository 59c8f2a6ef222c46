#include "frontend/run/ending.hpp"

#include "core/numbers.hpp"
#include "frontend/terminal/status_line.hpp"
#include "machines/esi/linux.hpp"

#include <fmt/core.h>

namespace minuend {

namespace {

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

std::string_view Ending::name() const {
    if (interrupted) {
        return "interrupted";
    }
    // A run ends with a waiting or resting guest only at a limit, such as the end of a recording.
    return name_of(stop == Stop::waiting || stop == Stop::resting ? Stop::limit : stop);
}

int Ending::exit_status(const Machine& machine) const {
    if (failure) {
        return exit_status::bad_input;
    }
    if (interrupted) {
        return signal != 0 ? 128 + signal : exit_status::success;
    }
    if (stop == Stop::fault) {
        return exit_status::guest_fault;
    }
    return stop == Stop::halted ? machine.exit_code() & 0xFF : exit_status::success;
}

int report_ending(Session& session, const Ending& ending, bool quiet) {
    if (ending.failure) {
        std::rethrow_exception(ending.failure);
    }
    Machine& machine = session.machine();
    const std::string counts =
        fmt::format("{} instructions and {} cycles", with_commas(machine.counters().instructions),
                    with_commas(machine.counters().cycles));
    if (ending.is(Stop::fault)) {
        note("fault: " + machine.fault());
        const bool is_linux = session.live().console() != GuestConsole::unknown;
        if (const std::string fork = is_linux ? esi::explain_linux_fault(machine) : ""; !fork.empty()) {
            note(fork);
        }
    } else if (!quiet && !ending.is(Stop::halted)) {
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
