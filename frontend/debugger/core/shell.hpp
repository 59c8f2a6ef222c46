#pragma once

#include "core/io/file_uses.hpp"
#include "frontend/debugger/core/debugger.hpp"
#include "machines/snapshot.hpp"

#include <deque>

namespace minuend::debug {

class Shell;

struct ShellCommand {
    std::string_view name;
    std::string_view alias;
    std::string_view usage;
    std::string_view help;
    void (*run)(Shell&, Arguments&);
    bool repeats = false; ///< an empty line repeats it
};

/// The table that dispatch, help and completion all use.
std::span<const ShellCommand> shell_commands();
/// By name, by alias, or by the start of a name. Throws Error if there is none, or more than one.
const ShellCommand& find_shell_command(std::string_view word);

struct Completion {
    std::string addition; ///< the text that all matches continue with
    std::string choices;  ///< if there is no addition, a line that lists the matches
};

/// The command interpreter, shared by the terminal and the window.
class Shell {
public:
    static constexpr unsigned max_file_depth = 16;

    Shell(std::unique_ptr<Inspector> inspector, DebuggerOptions options, TextSink print);

    Debugger& debugger() { return debugger_; }
    Inspector& inspector() const { return debugger_.inspector(); }
    void print(std::string_view text) const { print_(text); }

    /// Queues a typed line. An empty one repeats the last command, if that is repeatable.
    void enter(std::string_view line);
    /// Puts a file's commands at the head of the queue.
    void enter_file(const std::string& path);
    /// Starts a seek that prints no position when it ends. The shell must not be busy.
    void seek_silently(std::uint64_t step);
    /// Whether an operation is active or commands are queued.
    bool is_busy() const { return debugger_.is_active() || !queue_.empty(); }
    /// Runs the next command, or a slice of the active operation. An error is printed, and empties the queue.
    Debugger::Progress advance(std::uint64_t max_steps = unlimited);
    /// Stops the machine and empties the queue.
    void interrupt(std::string_view reason);
    void fail(const std::exception& error);
    bool has_failed() const { return has_failed_; }

    /// Completes the last word of a line.
    Completion complete(std::string_view line) const;

    /// Prints the position and the displayed values.
    void show_position();
    std::vector<Expression>& displays() { return displays_; }
    void quit();
    bool has_quit() const { return has_quit_; }

    /// Writes a snapshot of this moment, unless the path is among files().
    void save(const std::string& path);
    /// Supplies all of a snapshot but the machine's state. The default has no host state.
    void set_metadata_source(std::function<Snapshot()> take) { metadata_source_ = std::move(take); }
    /// The files that a command must not overwrite. Command files are added as they are read.
    std::vector<FileUse>& files() { return files_; }

private:
    struct Line {
        std::string text;
        Location location; ///< if it comes from a file
        unsigned depth = 0;
    };

    void execute(const Line& line);

    TextSink print_;
    Debugger debugger_;
    std::deque<Line> queue_;
    unsigned depth_ = 0;
    std::string repeated_;
    std::vector<Expression> displays_;
    std::function<Snapshot()> metadata_source_;
    std::vector<FileUse> files_;
    bool is_silent_ = false;
    bool has_failed_ = false;
    bool has_quit_ = false;
};

} // namespace minuend::debug
