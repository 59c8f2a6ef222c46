#include "core/diagnostics.hpp"
#include "core/numbers.hpp"
#include "core/text/printable.hpp"
#include "frontend/score/scoring.hpp"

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

std::string describe_cause(const Puzzle& puzzle, const Values& expected, const TestResult& result) {
    const std::string progress =
        fmt::format("with {} of {} outputs written", result.right_outputs(), expected.size());
    if (result.outcome == TestResult::Outcome::wrong_output) {
        return fmt::format("output {} is {}, but should be {}", result.right_outputs() + 1,
                           show_values({&result.output.back(), 1}, puzzle.output_format),
                           show_values({&expected[result.right_outputs()], 1}, puzzle.output_format));
    }
    if (result.outcome == TestResult::Outcome::halted) {
        return "the program halted " + progress +
               (result.right_outputs() == expected.size()
                    ? "; the game fails any halt, even with the last output"
                    : "");
    }
    return fmt::format("the limit of {} cycles passed {}{}", with_commas(puzzle.max_cycles), progress,
                       result.memory_is_empty ? "; all of memory is 0" : "");
}

/// The row that the first missing output belongs to, or else the last.
std::string show_row(const Puzzle& puzzle, const TestSet& set, const TestResult& result) {
    std::size_t before = 0;
    std::size_t index = 0;
    for (; index + 1 < set.rows.size() && result.right_outputs() >= before + set.rows[index].output.size();
         ++index) {
        before += set.rows[index].output.size();
    }
    const TestRow& row = set.rows[index];
    return fmt::format("  input     {}\n  expected  {}\n  got       {}\n",
                       show_values(row.input, puzzle.input_format),
                       show_values(row.output, puzzle.output_format),
                       show_values(std::span(result.output).subspan(before), puzzle.output_format));
}

std::string show_last_instruction(const TestResult& result, const Program& solution) {
    const std::string message = fmt::format("cycle {} ran the instruction at address {}",
                                            with_commas(result.cycles), result.last_address);
    const auto after =
        std::ranges::upper_bound(solution.lines, result.last_address, {}, &SourceLine::address);
    if (after == solution.lines.begin() || result.last_address >= solution.image.size()) {
        return message + (result.last_address >= solution.image.size() ? ", past the program's end\n" : "\n");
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

std::string explain_failure(const Puzzle& puzzle, const TestSet& set, const TestResult& result,
                            const Program& solution) {
    const TestRow whole = set.joined();
    const std::string read =
        show_values(std::span(whole.input).first(result.values_read), puzzle.input_format);
    return fmt::format("{}: failed on {}: {}\n{}  all read  {}\n{}", printable_line(puzzle.name),
                       printable_line(set.name), describe_cause(puzzle, whole.output, result),
                       show_row(puzzle, set, result), read, show_last_instruction(result, solution));
}

} // namespace minuend::sic1
