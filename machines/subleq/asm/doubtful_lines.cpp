#include "machines/subleq/asm/doubtful_lines.hpp"

#include "core/diagnostics.hpp"
#include "core/numbers.hpp"
#include "core/text/unicode.hpp"
#include "machines/subleq/asm/directives.hpp"
#include "machines/subleq/asm/expander.hpp"

#include <fmt/core.h>

namespace minuend::esi {

namespace {

std::string_view preprocessor_word(const Statement& comment) {
    return Cursor(comment.text.substr(1)).word();
}

/// `#` also starts comments, and "# define the table" is one.
bool is_preprocessor_line(const Statement& comment) {
    Cursor cursor(comment.text.substr(1));
    const bool is_tight = cursor.place() == comment.text.data() + 1;
    const std::string_view word = cursor.word();
    if (word == "include") {
        return cursor.peek() == '"' || cursor.peek() == '<';
    }
    if (word == "define" || word == "undef") {
        const std::string_view name = cursor.word();
        const bool is_in_capitals = name == upper_case(name) && name != lower_case(name);
        return is_tight ? !name.empty() : is_in_capitals && name.size() > 1;
    }
    return word == "endif" && (cursor.at_end() || cursor.peek() == '/');
}

/// The first line that only the C preprocessor could mean. An `#if` counts once an `#endif` has followed it.
std::optional<Statement> find_preprocessor_line(const Source& source) {
    if (source->text().find('#') == std::string_view::npos) {
        return std::nullopt;
    }
    std::optional<Statement> condition;
    std::optional<Statement> found;
    StatementReader reader(source, 0);
    reader.on_hash_comment = [&](const Statement& comment) {
        const std::string_view word = preprocessor_word(comment);
        if (found) {
            return;
        }
        if (word == "if" || word == "ifdef" || word == "ifndef") {
            condition = comment;
        } else if (is_preprocessor_line(comment)) {
            found = word == "endif" ? condition : comment;
        }
    };
    while (!found && reader.next()) {
    }
    return found;
}

std::string_view operation_of(const Statement& statement) {
    return Cursor(skip_labels(statement.text)).word();
}

/// The place of the `;` between two statements of a line, if it is spaced as before a comment or if the
/// second could be the meaning of the first.
std::optional<Location> doubtful_semicolon(const Source& source, const Statement& first,
                                           const Statement& second) {
    if (first.site.line != second.site.line || is_expander_directive(operation_of(first)) ||
        is_expander_directive(operation_of(second))) {
        return std::nullopt;
    }
    const std::string_view line = source->line(second.site.line);
    const std::size_t at = line.rfind(';', second.site.column - 1);
    const bool is_gloss =
        same_directive(operation_of(first), ".word") && same_directive(operation_of(second), "subleq");
    if (!is_gloss && !is_blank(line[at - 1])) {
        return std::nullopt;
    }
    return Location{source, second.site.line, static_cast<std::uint32_t>(at + 1)};
}

std::string warn_of_semicolons(const Source& source) {
    if (source->text().find(';') == std::string_view::npos) {
        return "";
    }
    Location first;
    std::uint64_t count = 0;
    StatementReader reader(source, 0);
    Statement last;
    while (const std::optional<Statement> statement = reader.next()) {
        if (const auto where = doubtful_semicolon(source, last, *statement); where && count++ == 0) {
            first = *where;
        }
        last = *statement;
    }
    if (count == 0) {
        return "";
    }
    return format_diagnostic(
               first, "warning",
               fmt::format("what follows this ';'{} is assembled, and is no comment; start a "
                           "comment with '#', or give the statement a line of its own",
                           count == 1 ? "" : fmt::format(" (and {} more)", with_commas(count - 1)))) +
           '\n';
}

} // namespace

void refuse_preprocessor_lines(const Source& source) {
    if (!source->name().ends_with(".S")) {
        return;
    }
    if (const std::optional<Statement> line = find_preprocessor_line(source)) {
        fail_at(
            {source, line->site.line, line->site.column},
            fmt::format("'#{}' is for the C preprocessor, which this assembler does not run; build the file "
                        "with 'minuend cc', or use .if, .equ and .include",
                        preprocessor_word(*line)));
    }
}

std::string warn_of_doubtful_lines(const Source& source) {
    std::string warnings;
    try {
        if (const std::optional<Statement> line = find_preprocessor_line(source)) {
            warnings =
                format_diagnostic({source, line->site.line, line->site.column}, "warning",
                                  fmt::format("'#{}' is only a comment here; use .if, .equ and .include, or "
                                              "build a .S file with 'minuend cc'",
                                              preprocessor_word(*line))) +
                '\n';
        }
        return warnings + warn_of_semicolons(source);
    } catch (const SourceError&) { // What follows `.end` need not be assembly.
        return warnings;
    }
}

} // namespace minuend::esi
