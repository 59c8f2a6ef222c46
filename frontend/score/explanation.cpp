#include "frontend/score/explanation.hpp"

#include "core/diagnostics.hpp"
#include "core/numbers.hpp"
#include "core/text/printable.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::sic1 {

namespace {

bool is_text(std::int8_t value) {
    return value == '\n' || (value >= ' ' && value <= '~');
}

std::string in_quotes(std::string_view text, char quote) {
    std::string shown(1, quote);
    for (const char character : text) {
        shown += character == '\n' || character == quote || character == '\\' ? "\\" : "";
        shown += character == '\n' ? 'n' : character;
    }
    return shown + quote;
}

/// As the operands of a `.data` line.
std::string show_values(std::span<const std::int8_t> values, PortFormat format) {
    std::string shown;
    for (auto at = values.begin(); at != values.end(); ++at) {
        shown += shown.empty() ? "" : " ";
        const auto text_end =
            format == PortFormat::strings ? std::find_if_not(at, values.end(), is_text) : at;
        if (text_end != at && text_end != values.end() && *text_end == 0) {
            shown += in_quotes(std::string(at, text_end), '"');
            at = text_end;
        } else if (format != PortFormat::numbers && is_text(*at)) {
            shown += in_quotes(std::string(1, *at), '\'');
        } else {
            shown += std::to_string(*at);
        }
    }
    return shown.empty() ? "(none)" : shown;
}

std::string name_cause(const Puzzle& puzzle, const Values& expected, const Trial& trial) {
    const std::string progress =
        fmt::format("with {} of {} outputs written", trial.right_outputs, expected.size());
    if (trial.outcome == Trial::Outcome::wrong_output) {
        return fmt::format("output {} is {}, but should be {}", trial.right_outputs + 1,
                           show_values({&trial.wrong_output, 1}, puzzle.output_format),
                           show_values({&expected[trial.right_outputs], 1}, puzzle.output_format));
    }
    if (trial.outcome == Trial::Outcome::halted) {
        return "the program halted " + progress +
               (trial.right_outputs == expected.size()
                    ? "; the game fails any halt, even with the last output"
                    : "");
    }
    return fmt::format("the limit of {} cycles passed {}{}", with_commas(puzzle.max_cycles), progress,
                       trial.memory_is_empty ? "; all of memory is 0" : "");
}

/// The row that the first missing output belongs to, or else the last.
std::string show_row(const Puzzle& puzzle, const TestSet& set, const Trial& trial) {
    std::size_t before = 0;
    std::size_t index = 0;
    for (; index + 1 < set.rows.size() && trial.right_outputs >= before + set.rows[index].output.size();
         ++index) {
        before += set.rows[index].output.size();
    }
    const TestRow& row = set.rows[index];
    const Values written = trial.written(set.joined().output);
    return fmt::format("  input     {}\n  expected  {}\n  got       {}\n",
                       show_values(row.input, puzzle.input_format),
                       show_values(row.output, puzzle.output_format),
                       show_values(std::span(written).subspan(before), puzzle.output_format));
}

std::string show_place(const Trial& trial, const Program& solution) {
    const std::string message = fmt::format("cycle {} ran the instruction at address {}",
                                            with_commas(trial.cycles), trial.last_address);
    const auto after = std::ranges::upper_bound(solution.lines, trial.last_address, {}, &SourceLine::address);
    if (after == solution.lines.begin() || trial.last_address >= solution.image.size()) {
        return message + (trial.last_address >= solution.image.size() ? ", past the program's end\n" : "\n");
    }
    const std::string text = format_diagnostic(std::prev(after)->location, "note", message);
    return text.ends_with('\n') ? text : text + '\n';
}

} // namespace

std::string explain_puzzle(const Puzzle& puzzle) {
    std::string text = fmt::format("{}: {}\n", printable_line(puzzle.name), printable_message(puzzle.task));
    for (const TestRow& row : puzzle.fixed_sets.front().rows) {
        text += fmt::format("  {}  ->  {}\n", show_values(row.input, puzzle.input_format),
                            show_values(row.output, puzzle.output_format));
    }
    return text;
}

std::string explain_failure(const Puzzle& puzzle, const TestSet& set, const Trial& trial,
                            const Program& solution) {
    const TestRow whole = set.joined();
    const std::string read =
        show_values(std::span(whole.input).first(trial.values_read), puzzle.input_format);
    return fmt::format("{}: failed on {}: {}\n{}  all read  {}\n{}", printable_line(puzzle.name),
                       printable_line(set.name), name_cause(puzzle, whole.output, trial),
                       show_row(puzzle, set, trial), read, show_place(trial, solution));
}

} // namespace minuend::sic1
