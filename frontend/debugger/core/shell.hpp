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
    bool repeats = false; ///< on an empty line
};

/// The one table, from which dispatch, help and completion all come.
std::span<const ShellCommand> shell_commands();
/// By name, by alias, or by the start of a name. Throws Error if there is none, or more than one.
const ShellCommand& find_shell_command(std::string_view word);

struct Completion {
    std::string addition; ///< what surely comes next
    std::string choices;  ///< if that is nothing, a line that lists what could
};

/// Carries out the debugger's commands, whichever face they come from.
class Shell {
public:
    static constexpr unsigned max_file_depth = 16;

    Shell(Machine& machine, DebuggerOptions options, Say say);

    Debugger& debugger() { return debugger_; }
    Inspector& inspector() const { return debugger_.inspector(); }
    void say(std::string_view text) const { say_(text); }

    /// Queues a line that was typed. An empty one repeats the last, if that moved the machine.
    void enter(std::string_view line);
    /// Puts a file's commands at the head of the queue.
    void enter_file(const std::string& path);
    /// Sets off for a step of the history, and will not show the position there. It must not be busy.
    void go_quietly_to(std::uint64_t step);
    /// Whether the machine is moving, or commands are queued.
    bool is_busy() const { return debugger_.is_moving() || !queue_.empty(); }
    /// Carries out the next command, or a slice of its motion. An error is said, and empties the queue.
    Debugger::Progress advance(std::uint64_t most_steps = unlimited);
    /// Stops the machine and empties the queue.
    void interrupt(std::string_view reason);
    void fail(const std::exception& error);
    bool has_failed() const { return has_failed_; }

    /// Of the last word of a line.
    Completion complete(std::string_view line) const;

    /// Where the machine is, and the displayed values.
    void show_position();
    std::vector<Expression>& displays() { return displays_; }
    void quit();
    bool has_quit() const { return has_quit_; }

    /// Writes a snapshot of this moment, unless the path is among files().
    void save(const std::string& path);
    /// For snapshots that are to hold the host's state too. The machine's own state is left out.
    void take_outlines_with(std::function<Snapshot()> take) { take_outline_ = std::move(take); }
    /// Those that a command must not write over. Each file of commands joins them.
    std::vector<FileUse>& files() { return files_; }

private:
    struct Line {
        std::string text;
        Location location; ///< if it comes from a file
        unsigned depth = 0;
    };

    void execute(const Line& line);

    Say say_;
    Debugger debugger_;
    std::deque<Line> queue_;
    unsigned depth_ = 0;
    std::string repeated_;
    std::vector<Expression> displays_;
    std::function<Snapshot()> take_outline_;
    std::vector<FileUse> files_;
    bool moves_quietly_ = false;
    bool has_failed_ = false;
    bool has_quit_ = false;
};

} // namespace minuend::debug
