#include "frontend/run/ending.hpp"

#include "frontend/cli/command.hpp"

namespace minuend {

std::string_view Ending::name() const {
    if (interrupted) {
        return "interrupted";
    }
    // Only a replay ends while the guest waits or rests, and then because the recording is over.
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

} // namespace minuend
