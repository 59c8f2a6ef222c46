#include "machines/xusto/layout.hpp"

#include "core/diagnostics.hpp"
#include "core/files.hpp"
#include "core/text/unicode.hpp"
#include "machines/xusto/header.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::xusto {

namespace {

/// Well above the largest grid in any encoding, so that a grid which is too large is told where.
constexpr std::uint64_t max_source_bytes = 16 << 20;

std::string_view take_line(std::string_view& text) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    return line;
}

void add_row(Layout& layout, std::string_view row, Location where) {
    constexpr unsigned most = ProgramSpace::max_grid_side;
    if (layout.rows.size() == most) {
        fail_at(where, fmt::format("the grid is too tall: it can have at most {} rows", most));
    }
    if (row.size() > most) {
        where.column = most + 1;
        fail_at(where, fmt::format("the grid is too wide: this row has {} cells, and can have at most {}",
                                   row.size(), most));
    }
    layout.lines.push_back({ProgramSpace::index_of(0, layout.rows.size()), where});
    layout.rows.push_back(row);
    layout.width = std::max(layout.width, static_cast<std::uint8_t>(row.size()));
    ++layout.height;
}

} // namespace

Program read_program(const std::string& path) {
    // SourceText would turn a Latin-1 byte into two cells, and so shift the rest of its row.
    const std::string text = to_narrow_text(as_text(read_file(path, max_source_bytes)));
    Program program{.name = path, .image = {text.begin(), text.end()}};
    program.lines = lay_out(program).lines;
    return program;
}

Layout lay_out(const Program& program) {
    std::string_view text = as_text(program.image);
    const Source source = SourceText::from_bytes(program.name, text);
    Header header;
    std::uint32_t line = 1;
    if (text.starts_with('\\')) {
        header = read_header(source);
        take_line(text);
        ++line;
    }
    Layout layout{.registers = header.registers, .warnings = std::move(header.warnings)};
    for (; !text.empty(); ++line) {
        add_row(layout, take_line(text), {source, line, 1});
    }
    layout.width = header.width.value_or(layout.width);
    layout.height = header.height.value_or(layout.height);
    if (layout.width == 0 || layout.height == 0) {
        fail_at({source, 1, 1}, "the grid is empty: a program needs at least one cell");
    }
    return layout;
}

} // namespace minuend::xusto
