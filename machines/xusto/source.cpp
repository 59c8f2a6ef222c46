#include "machines/xusto/source.hpp"

#include "core/diagnostics.hpp"
#include "core/files.hpp"
#include "core/text/unicode.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::xusto {

namespace {

/// Far more than the largest grid needs, so that an oversized grid usually gets a located error instead.
constexpr std::uint64_t max_source_bytes = 16 << 20;

std::string_view take_line(std::string_view& text) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    return line;
}

void add_row(InitialState& initial, std::string_view row, Location where) {
    constexpr unsigned most = ProgramSpace::max_grid_side;
    if (initial.rows.size() == most) {
        fail_at(where, fmt::format("the grid is too tall: it can have at most {} rows", most));
    }
    if (row.size() > most) {
        where.column = most + 1;
        fail_at(where, fmt::format("the grid is too wide: this row has {} cells, and can have at most {}",
                                   row.size(), most));
    }
    initial.lines.push_back({ProgramSpace::index_of(0, initial.rows.size()), where});
    initial.rows.push_back(row);
}

} // namespace

Program read_program(const std::string& path) {
    // SourceText would turn a Latin-1 byte into two cells, and so shift the rest of its row.
    const std::string text = to_narrow_text(as_text(read_file(path, max_source_bytes)));
    Program program{.name = path, .image = {text.begin(), text.end()}};
    program.lines = parse_program(program).lines;
    return program;
}

InitialState parse_program(const Program& program) {
    std::string_view text = as_text(program.image);
    const Source source = SourceText::from_bytes(program.name, text);
    const bool has_header = text.starts_with('\\');
    InitialState initial = has_header ? read_header(source) : InitialState();
    if (has_header) {
        take_line(text);
    }
    std::size_t longest_row = 0;
    for (std::uint32_t line = has_header ? 2 : 1; !text.empty(); ++line) {
        add_row(initial, take_line(text), {source, line, 1});
        longest_row = std::max(longest_row, initial.rows.back().size());
    }
    initial.width = initial.width != 0 ? initial.width : static_cast<std::uint8_t>(longest_row);
    initial.height = initial.height != 0 ? initial.height : static_cast<std::uint8_t>(initial.rows.size());
    if (initial.width == 0 || initial.height == 0) {
        fail_at({source, 1, 1}, "the grid is empty: a program needs at least one cell");
    }
    return initial;
}

} // namespace minuend::xusto
