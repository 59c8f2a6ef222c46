#include "core/diagnostics.hpp"
#include "core/numbers.hpp"
#include "core/text/unicode.hpp"
#include "machines/subleq/asm/assembler.hpp"
#include "machines/subleq/asm/unit.hpp"

#include <fmt/core.h>

namespace minuend::subleq_asm {

namespace {

struct PreprocessorLine {
    Location where;
    std::string_view directive;
};

/// Tells a preprocessor directive from a comment such as "# define the table".
bool is_preprocessor_line(const Statement& comment) {
    Lexer lexer(comment.text.substr(1));
    const bool touches_hash = lexer.mark() == comment.text.data() + 1;
    const std::string_view word = lexer.word();
    if (word == "include") {
        return lexer.peek() == '"' || lexer.peek() == '<';
    }
    if (word == "define" || word == "undef") {
        const std::string_view name = lexer.word();
        const bool is_in_capitals = name == upper_case(name) && name != lower_case(name);
        return touches_hash ? !name.empty() : is_in_capitals && name.size() > 1;
    }
    return word == "endif" && (lexer.at_end() || lexer.peek() == '/');
}

/// The first line that is clearly a preprocessor directive. An `#if` counts only if an `#endif` follows.
std::optional<PreprocessorLine> find_preprocessor_line(const Source& source) {
    if (source->text().find('#') == std::string_view::npos) {
        return std::nullopt;
    }
    std::optional<PreprocessorLine> condition;
    std::optional<PreprocessorLine> found;
    StatementReader reader(source, 0);
    reader.on_hash_comment = [&](const Statement& comment) {
        const PreprocessorLine line{{source, comment.position.line, comment.position.column},
                                    Lexer(comment.text.substr(1)).word()};
        if (line.directive == "if" || line.directive == "ifdef" || line.directive == "ifndef") {
            condition = line;
        } else if (!found && is_preprocessor_line(comment)) {
            found = line.directive == "endif" ? condition : line;
        }
    };
    while (!found && reader.next()) {
    }
    return found;
}

std::string_view operation_of(const Statement& statement) {
    return Lexer(skip_labels(statement.text)).word();
}

/// The location of the `;` between two statements of a line, if it looks like the start of a comment: it
/// follows a blank, or it stands between a `.word` and a `subleq` that may only explain the words.
std::optional<Location> ambiguous_semicolon(const Source& source, const Statement& first,
                                            const Statement& second) {
    if (first.position.line != second.position.line || is_expander_directive(operation_of(first)) ||
        is_expander_directive(operation_of(second))) {
        return std::nullopt;
    }
    const std::string_view line = source->line(second.position.line);
    const std::size_t at = line.rfind(';', second.position.column - 1);
    const bool is_annotation =
        same_directive(operation_of(first), ".word") && same_directive(operation_of(second), "subleq");
    if (!is_annotation && !is_blank(line[at - 1])) {
        return std::nullopt;
    }
    return Location{source, second.position.line, static_cast<std::uint32_t>(at + 1)};
}

std::string lint_semicolons(const Source& source) {
    if (source->text().find(';') == std::string_view::npos) {
        return "";
    }
    Location first;
    std::uint64_t count = 0;
    StatementReader reader(source, 0);
    Statement last;
    while (const std::optional<Statement> statement = reader.next()) {
        if (const auto where = ambiguous_semicolon(source, last, *statement); where && count++ == 0) {
            first = *where;
        }
        last = *statement;
    }
    if (count == 0) {
        return "";
    }
    const std::string more = count == 1 ? "" : fmt::format(" (and {} more)", with_commas(count - 1));
    return format_diagnostic(first, "warning",
                             fmt::format("what follows this ';'{} is assembled, and is no comment; start a "
                                         "comment with '#', or give the statement a line of its own",
                                         more)) +
           '\n';
}

} // namespace

void reject_preprocessor_lines(const Source& source) {
    if (const auto line = source->name().ends_with(".S") ? find_preprocessor_line(source) : std::nullopt) {
        fail_at(
            line->where,
            fmt::format("'#{}' is for the C preprocessor, which this assembler does not run; build the file "
                        "with 'minuend cc', or use .if, .equ and .include",
                        line->directive));
    }
}

std::string lint_source(const Source& source) {
    std::string warnings;
    try {
        if (const auto line = find_preprocessor_line(source)) {
            warnings =
                format_diagnostic(line->where, "warning",
                                  fmt::format("'#{}' is only a comment here; use .if, .equ and .include, or "
                                              "build a .S file with 'minuend cc'",
                                              line->directive)) +
                '\n';
        }
        return warnings + lint_semicolons(source);
    } catch (const SourceError&) { // What follows `.end` need not be assembly.
        return warnings;
    }
}

} // namespace minuend::subleq_asm
