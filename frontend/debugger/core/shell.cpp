#include "frontend/debugger/core/shell.hpp"

#include "core/diagnostics.hpp"
#include "frontend/cli/failures.hpp"
#include "frontend/cli/output_paths.hpp"
#include "frontend/debugger/core/reports.hpp"
#include "machines/state/snapshot_file.hpp"

#include <algorithm>
#include <fmt/format.h>
#include <utility>

namespace minuend::debug {

namespace {

std::string_view first_word(std::string_view line) {
    return line.substr(0, line.find_first_of(" \t"));
}

std::vector<std::string> command_names() {
    std::vector<std::string> names;
    for (const ShellCommand& command : shell_commands()) {
        names.emplace_back(command.name);
    }
    return names;
}

} // namespace

const ShellCommand& find_shell_command(std::string_view word) {
    std::vector<std::string_view> matches;
    for (const ShellCommand& command : shell_commands()) {
        if (word == command.name || word == command.alias) {
            return command;
        }
        if (command.name.starts_with(word)) {
            matches.push_back(command.name);
        }
    }
    if (matches.size() > 1) {
        throw Error(fmt::format("'{}' could be {}", word, fmt::join(matches, " or ")));
    }
    if (matches.empty()) {
        const std::string hint = suggestion(word, command_names());
        throw Error(
            fmt::format("there is no command '{}'{}", word, hint.empty() ? "; 'help' lists them" : hint));
    }
    return find_shell_command(matches.front());
}

Shell::Shell(std::unique_ptr<Inspector> inspector, DebuggerOptions options, TextSink print)
    : print_(std::move(print)), debugger_(std::move(inspector), std::move(options), print_),
      metadata_source_([this] { return metadata_of(debugger_.inspector().machine()); }) {}

void Shell::enter(std::string_view line) {
    queue_.push_back({std::string(without_indent(line).empty() ? repeated_ : line)});
}

void Shell::enter_file(const std::string& path) {
    refuse_if(depth_ >= max_file_depth, "command files may be nested at most {} deep", max_file_depth);
    const Source source = SourceText::read(path);
    files_.push_back({"a file of commands", path});
    for (std::uint32_t number = source->line_count(); number > 0; --number) {
        queue_.push_front({std::string(source->line(number)), {source, number, 1}, depth_ + 1});
    }
}

void Shell::seek_silently(std::uint64_t step) {
    is_silent_ = true;
    debugger_.go_to(std::max(step, debugger_.history().start()));
}

void Shell::execute(const Line& line) {
    is_silent_ = false;
    const std::string_view text = without_indent(line.text);
    if (text.empty() || text.starts_with('#')) {
        return;
    }
    depth_ = line.depth;
    repeated_.clear();
    try {
        const ShellCommand& command = find_shell_command(first_word(text));
        Arguments arguments(inspector(), text.substr(first_word(text).size()));
        command.run(*this, arguments);
        repeated_ = command.repeats && !line.location.source ? text : "";
    } catch (const SourceError&) {
        throw;
    } catch (const Error& error) {
        if (line.location.source) {
            fail_at(line.location, error.what());
        }
        throw;
    }
}

Debugger::Progress Shell::advance(std::uint64_t max_steps) {
    try {
        if (debugger_.is_active()) {
            const Debugger::Progress progress = debugger_.advance(max_steps);
            if (progress == Debugger::Progress::stopped && !is_silent_) {
                show_position();
            }
            return progress;
        }
        if (!queue_.empty()) {
            const Line line = std::move(queue_.front());
            queue_.pop_front();
            execute(line);
        }
    } catch (const Error& error) {
        fail(error);
    }
    return debugger_.is_active() ? Debugger::Progress::running : Debugger::Progress::stopped;
}

void Shell::fail(const std::exception& error) {
    debugger_.stop({});
    queue_.clear();
    has_failed_ = true;
    print(fmt::format("{}{}\n",
                      dynamic_cast<const SourceError*>(&error) != nullptr ? "" : "error: ", error.what()));
}

void Shell::interrupt(std::string_view reason) {
    queue_.clear();
    if (debugger_.is_active()) {
        debugger_.stop(reason);
        show_position();
    }
}

void Shell::quit() {
    queue_.clear();
    has_quit_ = true;
}

void Shell::show_position() {
    std::string text = position_report(debugger_);
    for (const Expression& display : displays_) {
        try {
            text += fmt::format("   {} = {}\n", display.text, value_text(inspector(), display));
        } catch (const Error& error) {
            text += fmt::format("   {}: {}\n", display.text, error.what());
        }
    }
    print(text);
}

void Shell::save(const std::string& path) {
    check_snapshot_path(files_, path);
    Snapshot snapshot = metadata_source_();
    const std::string ahead = debugger_.history().host().text_ahead();
    Bytes& unread = snapshot.host.unread_input;
    unread.insert(unread.begin(), ahead.begin(), ahead.end());
    write_snapshot(path, std::move(snapshot), inspector().machine());
}

Completion Shell::complete(std::string_view line) const {
    const bool in_command = first_word(without_indent(line)) == without_indent(line);
    const std::string_view stem =
        line.substr(line.find_last_of(in_command ? " \t" : " \t[(,&!~+-*/=<>|") + 1);
    const std::string_view command = first_word(without_indent(line));
    std::vector<std::string> words = in_command || command == "help" ? command_names()
                                     : command == "devices" ? names_of(inspector().machine().bus().slots())
                                                            : known_names(inspector());
    std::erase_if(words, [&](const std::string& word) { return !word.starts_with(stem); });
    if (words.empty()) {
        return {};
    }
    std::ranges::sort(words);
    if (words.front() == words.back()) {
        return {words.front().substr(stem.size()) + ' '};
    }
    const std::string shared(words.front().cbegin(),
                             std::ranges::mismatch(std::as_const(words.front()), words.back()).in1);
    if (shared.size() > stem.size()) {
        return {shared.substr(stem.size())};
    }
    constexpr std::size_t most_choices = 60;
    const std::span listed = std::span(words).first(std::min(words.size(), most_choices));
    return {.choices =
                fmt::format("{}  {}\n", fmt::join(listed, "  "), words.size() > most_choices ? "..." : "")};
}

} // namespace minuend::debug
