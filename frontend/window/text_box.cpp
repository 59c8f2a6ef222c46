#include "frontend/window/text_box.hpp"

#include "core/files.hpp"
#include "core/text/unicode.hpp"

#include <algorithm>

namespace minuend {

namespace {

constexpr std::size_t glyph_columns = 6;
constexpr std::size_t glyph_rows = 9;
constexpr std::size_t glyphs_across = 16;
constexpr std::size_t text_line_height = glyph_rows + 1;
constexpr std::size_t box_padding = 5;
constexpr std::uint32_t box_colour = 0xE8202838;
constexpr std::uint32_t box_border_colour = 0xFF8890A8;

/// The rows of the font's sheet, in which any character but a space is a dot.
std::vector<std::string> read_font_sheet() {
    constexpr std::string_view row_start = ".string32 \"";
    const Bytes file = read_file("builtin:firmware/esi/lib/demo/font.s", 1 << 16);
    const std::string source(file.begin(), file.end());
    std::vector<std::string> rows;
    for (std::size_t at = source.find(row_start); at != source.npos; at = source.find(row_start, at + 1)) {
        rows.push_back(source.substr(at + row_start.size(), glyphs_across * glyph_columns));
    }
    return rows;
}

/// Printable ASCII lines, broken at a space where there is one.
std::vector<std::string> wrap_text(std::string_view text, std::size_t columns) {
    std::vector<std::string> lines(1);
    for (; !text.empty(); text.remove_prefix(std::max<std::size_t>(first_character(text).bytes, 1))) {
        std::string& line = lines.back();
        if (text[0] == '\n') {
            lines.resize(lines.size() + (text.size() > 1 ? 1 : 0));
            continue;
        }
        line += text[0] >= ' ' && text[0] <= '~' ? text[0] : '?';
        if (line.size() > columns) {
            const std::size_t space = line.rfind(' ');
            std::string rest = line.substr(space == line.npos ? columns : space + 1);
            line.resize(std::min(space, columns));
            lines.push_back(std::move(rest));
        }
    }
    return lines;
}

} // namespace

Picture draw_text_box(std::string_view text, std::uint32_t max_width) {
    static const std::vector<std::string> sheet = read_font_sheet();
    const std::size_t room =
        std::max<std::size_t>(max_width, 2 * box_padding + glyph_columns) - 2 * box_padding;
    const std::vector<std::string> lines = wrap_text(text, room / glyph_columns);
    const std::size_t columns = std::ranges::max(lines, {}, &std::string::size).size();

    // The last glyph's gap, and the last line's, count as padding.
    Picture box{static_cast<std::uint32_t>(columns * glyph_columns + 2 * box_padding - 1),
                static_cast<std::uint32_t>(lines.size() * text_line_height + 2 * box_padding - 2)};
    box.pixels.assign(std::size_t{box.width} * box.height, box_border_colour);
    for (std::size_t y = 1; y + 1 < box.height; ++y) {
        std::fill_n(&box.pixels[y * box.width + 1], box.width - 2, box_colour);
    }
    for (std::size_t row = 0; row < lines.size(); ++row) {
        for (std::size_t column = 0; column < lines[row].size(); ++column) {
            const std::size_t glyph = lines[row][column] - ' ';
            for (std::size_t y = 0; y < glyph_rows; ++y) {
                const std::string& dots = sheet.at(glyph / glyphs_across * glyph_rows + y);
                const std::size_t left = (box_padding + row * text_line_height + y) * box.width +
                                         box_padding + column * glyph_columns;
                for (std::size_t x = 0; x < glyph_columns; ++x) {
                    if (dots.at(glyph % glyphs_across * glyph_columns + x) != ' ') {
                        box.pixels[left + x] = 0xFF000000 | text_box_ink;
                    }
                }
            }
        }
    }
    return box;
}

} // namespace minuend
