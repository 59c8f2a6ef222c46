#include "frontend/terminal/raw_terminal.hpp"

#include <atomic>
#include <cerrno>
#include <termios.h>
#include <unistd.h>

namespace minuend {

namespace {

// Static, because the signal handlers use them.
termios cooked_settings;
std::atomic<bool> raw_is_wanted;

void apply_settings(bool raw) {
    if (!raw_is_wanted || !RawTerminal::is_foreground()) {
        return;
    }
    termios settings = cooked_settings;
    if (raw) {
        settings.c_lflag &= ~tcflag_t{ICANON | ECHO | IEXTEN};
        settings.c_iflag &= ~tcflag_t{IXON};
        settings.c_cc[VMIN] = 1;
        settings.c_cc[VTIME] = 0;
    }
    tcsetattr(STDIN_FILENO, TCSANOW, &settings);
}

void on_job_control(int signal) {
    const int error = errno;
    apply_settings(signal == SIGCONT);
    if (signal == SIGTSTP) {
        raise(SIGSTOP);
    }
    errno = error;
}

} // namespace

RawTerminal::RawTerminal() {
    raw_is_wanted = tcgetattr(STDIN_FILENO, &cooked_settings) == 0;
    for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGABRT, SIGSEGV, SIGBUS, SIGILL, SIGFPE,
                             SIGXCPU, SIGALRM, SIGUSR1, SIGUSR2}) {
        if (SignalHandlers::is_default(signal)) {
            handlers_.add(signal, restore_and_die);
        }
    }
    handlers_.add(SIGTSTP, on_job_control, SA_RESTART);
    handlers_.add(SIGCONT, on_job_control, SA_RESTART);
    apply_settings(true);
}

RawTerminal::~RawTerminal() {
    apply_settings(false);
    raw_is_wanted = false;
}

char RawTerminal::end_key() const {
    return static_cast<char>(cooked_settings.c_cc[VEOF]);
}

bool RawTerminal::is_foreground() {
    const pid_t owner = tcgetpgrp(STDIN_FILENO);
    return owner < 0 || owner == getpgrp();
}

void RawTerminal::restore_and_die(int signal) {
    apply_settings(false);
    std::signal(signal, SIG_DFL);
    raise(signal);
}

} // namespace minuend
