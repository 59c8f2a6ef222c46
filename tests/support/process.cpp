#include "tests/support/process.hpp"

#include "core/cpu_time.hpp"
#include "tests/support/paths.hpp"

#include <array>
#include <csignal>
#include <ctime>
#include <fcntl.h>
#include <filesystem>
#include <fstream>
#include <poll.h>
#include <pty.h>
#include <stdexcept>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <thread>

namespace minuend::test {

namespace {

using Streams = std::array<Descriptor, 3>;

void check_call(bool succeeded, const std::string& what) {
    if (!succeeded) {
        throw std::runtime_error("cannot " + what + ": " + last_system_error());
    }
}

void open_pipes(Streams& ours, Streams& theirs) {
    for (int stream = 0; stream < 3; ++stream) {
        std::array<int, 2> ends{};
        check_call(pipe2(ends.data(), O_CLOEXEC) == 0, "make a pipe");
        ours[stream] = Descriptor(ends[stream == 0 ? 1 : 0]);
        theirs[stream] = Descriptor(ends[stream == 0 ? 0 : 1]);
    }
}

Descriptor duplicate(const Descriptor& original) {
    return Descriptor(fcntl(original.get(), F_DUPFD_CLOEXEC, 3));
}

void open_terminal(Streams& ours, Streams& theirs) {
    int controller = -1;
    int device = -1;
    const winsize size{40, 120, 0, 0};
    check_call(openpty(&controller, &device, nullptr, nullptr, &size) == 0, "open a pty");
    const Descriptor our_end(controller);
    const Descriptor their_end(device);
    ours = {duplicate(our_end), duplicate(our_end), Descriptor()};
    theirs = {duplicate(their_end), duplicate(their_end), duplicate(their_end)};
}

std::vector<std::string> environment_with(std::vector<std::string> changes) {
    changes.insert(changes.begin(), {"DISPLAY", "WAYLAND_DISPLAY", "SDL_VIDEODRIVER", "TERM=xterm"});
    std::vector<std::string> variables;
    for (char** variable = environ; *variable != nullptr; ++variable) {
        variables.emplace_back(*variable);
    }
    for (const std::string& change : changes) {
        const std::string start = change.substr(0, change.find('=')) + "=";
        std::erase_if(variables, [&](const std::string& variable) { return variable.starts_with(start); });
        if (change.starts_with(start)) {
            variables.push_back(change);
        }
    }
    return variables;
}

std::vector<char*> pointers_to(const std::vector<std::string>& texts) {
    std::vector<char*> pointers(texts.size() + 1);
    for (std::size_t i = 0; i < texts.size(); ++i) {
        pointers[i] = const_cast<char*>(texts[i].c_str());
    }
    return pointers;
}

[[noreturn]] void exec_child(const std::vector<char*>& command, const std::vector<char*>& environment,
                             const Streams& streams, const ProcessOptions& options) {
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    setsid();
    for (int stream = 0; stream < 3; ++stream) {
        dup2(streams[stream].get(), stream);
    }
    if (options.terminal) {
        ioctl(STDIN_FILENO, TIOCSCTTY, 0);
    }
    for (const int signal : {SIGPIPE, SIGINT, SIGQUIT, SIGHUP}) {
        std::signal(signal, SIG_DFL);
    }
    const auto cap = [](auto resource, rlim_t amount) {
        const rlimit limit{amount, amount};
        setrlimit(resource, &limit);
    };
    cap(RLIMIT_CORE, 0);
    if (options.max_file_bytes != 0) {
        cap(RLIMIT_FSIZE, options.max_file_bytes);
    }
    if (options.max_memory_bytes != 0) {
        cap(RLIMIT_AS, options.max_memory_bytes);
    }
    if (options.folder.empty() || chdir(options.folder.c_str()) == 0) {
        execvpe(command[0], command.data(), environment.data());
    }
    _exit(127);
}

bool drain(Descriptor& source, std::string& text) {
    std::array<char, 1 << 16> block;
    const ssize_t count = source ? read(source.get(), block.data(), block.size()) : 0;
    if (count > 0) {
        text.append(block.data(), count);
    } else if (count == 0 || errno != EAGAIN) {
        source.close();
    }
    return count > 0;
}

double seconds_in(const timeval& time) {
    return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6;
}

} // namespace

bool eventually(const std::function<bool()>& condition, std::chrono::milliseconds limit) {
    const auto deadline = std::chrono::steady_clock::now() + limit;
    while (!condition()) {
        if (std::chrono::steady_clock::now() > deadline) {
            return false;
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
    return true;
}

Process::Process(const std::vector<std::string>& command, const ProcessOptions& options) {
    std::signal(SIGPIPE, SIG_IGN);
    Streams ours;
    Streams theirs;
    (options.terminal ? open_terminal : open_pipes)(ours, theirs);
    const std::vector<std::string> environment = environment_with(options.environment);
    const std::vector<char*> command_pointers = pointers_to(command);
    const std::vector<char*> environment_pointers = pointers_to(environment);
    id_ = fork();
    check_call(id_ >= 0, "start " + command[0]);
    if (id_ == 0) {
        exec_child(command_pointers, environment_pointers, theirs, options);
    }
    for (const Descriptor& end : ours) {
        fcntl(end.get(), F_SETFL, O_NONBLOCK);
    }
    in_ = std::move(ours[0]);
    out_ = std::move(ours[1]);
    err_ = std::move(ours[2]);
    if (options.terminal) {
        terminal_ = std::move(theirs[0]);
    }
    send(options.input);
}

Process::~Process() {
    if (running_) {
        kill(id_, SIGKILL);
        waitpid(id_, nullptr, 0);
    }
}

void Process::send(std::string_view text) {
    unsent_ += text;
    pump(0);
}

void Process::end_input() {
    ending_input_ = !terminal_;
    send(terminal_ ? "\x04" : "");
}

void Process::signal(int number) const {
    if (running_) {
        kill(id_, number);
    }
}

bool Process::pump(int milliseconds) {
    std::array<pollfd, 3> requests{
        {{unsent_.empty() ? -1 : in_.get(), POLLOUT, 0}, {out_.get(), POLLIN, 0}, {err_.get(), POLLIN, 0}}};
    poll(requests.data(), requests.size(), milliseconds);
    if (!unsent_.empty()) {
        const ssize_t count = write(in_.get(), unsent_.data(), unsent_.size());
        unsent_.erase(0, count >= 0 ? count : errno == EAGAIN ? 0 : unsent_.size());
    }
    if (unsent_.empty() && ending_input_) {
        in_.close();
    }
    const bool got_output = drain(out_, outcome_.out);
    return drain(err_, outcome_.err) || got_output;
}

bool Process::pump_until(const std::function<bool()>& condition, std::chrono::milliseconds limit) {
    const auto deadline = std::chrono::steady_clock::now() + limit;
    while (!condition()) {
        const bool was_running = is_running();
        if ((!pump(2) && !was_running) || std::chrono::steady_clock::now() > deadline) {
            return condition();
        }
    }
    return true;
}

bool Process::expect(std::string_view text) {
    if (!pump_until([&] { return outcome_.out.find(text, matched_) != std::string::npos; })) {
        return false;
    }
    matched_ = outcome_.out.find(text, matched_) + text.size();
    return true;
}

bool Process::expect_error(std::string_view text) {
    return pump_until([&] { return outcome_.err.find(text) != std::string::npos; });
}

const std::string& Process::out() {
    pump(0);
    return outcome_.out;
}

const std::string& Process::err() {
    pump(0);
    return outcome_.err;
}

bool Process::terminal_is_raw() const {
    termios settings{};
    check_call(tcgetattr(terminal_.get(), &settings) == 0, "read the terminal's settings");
    return (settings.c_lflag & (ICANON | ECHO)) == 0;
}

bool Process::is_running() {
    int status = 0;
    rusage usage{};
    if (running_ && wait4(id_, &status, WNOHANG, &usage) == id_) {
        running_ = false;
        outcome_.status = WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
        outcome_.cpu_seconds = seconds_in(usage.ru_utime) + seconds_in(usage.ru_stime);
        outcome_.peak_resident_bytes = static_cast<std::uint64_t>(usage.ru_maxrss) << 10;
    }
    return running_;
}

double Process::cpu_seconds() const {
    clockid_t clock{};
    timespec time{};
    if (!running_ || clock_getcpuclockid(id_, &clock) != 0 || clock_gettime(clock, &time) != 0) {
        return outcome_.cpu_seconds;
    }
    return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) / 1e9;
}

std::vector<double> Process::thread_cpu_seconds() const {
    std::vector<double> times;
    // Linux lists threads in the order of their creation.
    for (const auto& task : std::filesystem::directory_iterator("/proc/" + std::to_string(id_) + "/task")) {
        double nanoseconds = 0;
        std::ifstream(task.path() / "schedstat") >> nanoseconds;
        times.push_back(nanoseconds / 1e9);
    }
    return times;
}

double Process::cpu_seconds_beside(double seconds) const {
    const double before = cpu_seconds();
    const auto end = thread_cpu_time() + std::chrono::duration<double>(seconds);
    while (thread_cpu_time() < end) {
    }
    return cpu_seconds() - before;
}

bool Process::is_asleep() const {
    std::string status;
    std::getline(std::ifstream("/proc/" + std::to_string(id_) + "/stat"), status);
    return status.find(") S ") != std::string::npos;
}

Outcome Process::wait(std::chrono::milliseconds limit) {
    if (!pump_until([&] { return !is_running(); }, limit)) {
        throw std::runtime_error("the process did not end; its stderr: " + outcome_.err);
    }
    while (pump(0)) {
    }
    return outcome_;
}

std::vector<std::string> minuend_command(std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), build_path("minuend"));
    return arguments;
}

Outcome run_process(const std::vector<std::string>& command, const ProcessOptions& options) {
    Process process(command, options);
    process.end_input();
    return process.wait();
}

Outcome run_minuend(std::vector<std::string> arguments, const ProcessOptions& options) {
    return run_process(minuend_command(std::move(arguments)), options);
}

} // namespace minuend::test
