#include "core/diagnostics.hpp"

#include "core/text/printable.hpp"
#include "core/text/unicode.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <fmt/core.h>

namespace minuend {
namespace {

std::size_t character_start(std::string_view text, std::size_t offset) {
    while (offset > 0 && offset < text.size() && first_character(text.substr(offset)).bytes == 0) {
        --offset;
    }
    return std::min(offset, text.size());
}

/// The line, cut down to the neighbourhood of the column if it is long, and a caret under it.
std::string quote_source_line(std::string_view line, std::size_t column) {
    constexpr std::size_t reach = 100;
    const std::size_t at = character_start(line, column - 1);
    const std::size_t first = character_start(line, at - std::min(at, reach));
    const std::size_t last = character_start(line, at + reach);
    const std::string before = (first > 0 ? "..." : "") + printable_text(line.substr(first, at - first));
    const std::string after = printable_text(line.substr(at, last - at)) + (last < line.size() ? "..." : "");
    std::string indent;
    for (std::string_view rest = before; !rest.empty(); rest.remove_prefix(first_character(rest).bytes)) {
        indent += rest.front() == '\t' ? '\t' : ' ';
    }
    return fmt::format("\n{}{}\n{}^", before, after, indent);
}

/// The Damerau-Levenshtein distance (optimal string alignment), ignoring case.
std::size_t edit_distance(std::string_view from, std::string_view to) {
    const auto same = [&](std::size_t i, std::size_t j) {
        return std::tolower(static_cast<unsigned char>(from[i - 1])) ==
               std::tolower(static_cast<unsigned char>(to[j - 1]));
    };
    const std::size_t width = to.size() + 1;
    std::vector<std::size_t> table((from.size() + 1) * width);
    const auto cost = [&](std::size_t i, std::size_t j) -> std::size_t& { return table[i * width + j]; };
    for (std::size_t i = 0; i <= from.size(); ++i) {
        for (std::size_t j = 0; j <= to.size(); ++j) {
            if (i == 0 || j == 0) {
                cost(i, j) = i + j;
                continue;
            }
            cost(i, j) =
                std::min({cost(i - 1, j) + 1, cost(i, j - 1) + 1, cost(i - 1, j - 1) + (same(i, j) ? 0 : 1)});
            if (i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j)) {
                cost(i, j) = std::min(cost(i, j), cost(i - 2, j - 2) + 1);
            }
        }
    }
    return cost(from.size(), to.size());
}

struct LookAlike {
    char32_t first;
    char32_t last;
    std::string_view name;
    std::string_view advice;
};

constexpr std::array<LookAlike, 13> look_alikes{{
    {0x00A0, 0x00A0, "no-break space", "type an ordinary space"},
    {0x00AD, 0x00AD, "soft hyphen", "delete it"},
    {0x00B4, 0x00B4, "accent", "type a straight '"},
    {0x2000, 0x200A, "typographic space", "type an ordinary space"},
    {0x200B, 0x200F, "invisible character", "delete it"},
    {0x2010, 0x2015, "typographic dash", "type a plain -"},
    {0x2018, 0x201B, "curly quote", "type a straight '"},
    {0x201C, 0x201F, "curly quote", "type a straight \""},
    {0x2026, 0x2026, "ellipsis", "type three dots"},
    {0x202F, 0x202F, "no-break space", "type an ordinary space"},
    {0x2212, 0x2212, "typographic minus sign", "type a plain -"},
    {0x3000, 0x3000, "wide space", "type an ordinary space"},
    {0xFEFF, 0xFEFF, "byte-order mark", "delete it"},
}};

} // namespace

std::string format_diagnostic(const Location& where, std::string_view severity, std::string_view message) {
    constexpr std::size_t longest_message = 2000;
    std::string text =
        fmt::format("{}: {}{}", severity, printable_message(message.substr(0, longest_message)),
                    message.size() > longest_message ? "..." : "");
    if (!where.source) {
        return text;
    }
    const std::string name = printable_line(where.source->name());
    if (where.line == 0) {
        return fmt::format("{}: {}", name, text);
    }
    const std::uint32_t column = std::max(where.column, 1U);
    return fmt::format("{}:{}:{}: {}{}", name, where.line, column, text,
                       quote_source_line(where.source->line(where.line), column));
}

void fail_at(const Location& where, std::string_view message) {
    throw SourceError(format_diagnostic(where, "error", message));
}

void Diagnostics::error(const Location& where, std::string_view message) {
    text_ += (text_.empty() ? "" : "\n") + format_diagnostic(where, "error", message);
    if (++errors_ >= max_errors) {
        throw SourceError(fmt::format("{}\nerror: stopping after {} errors", text_, errors_));
    }
}

void Diagnostics::note(const Location& where, std::string_view message) {
    text_ += (text_.empty() ? "" : "\n") + format_diagnostic(where, "note", message);
}

void Diagnostics::throw_if_errors() const {
    if (has_errors()) {
        throw SourceError(text_);
    }
}

std::string suggestion(std::string_view name, const std::vector<std::string>& candidates) {
    constexpr std::size_t longest_name = 100;
    if (name.size() > longest_name) {
        return "";
    }
    const std::string* nearest = nullptr;
    std::size_t distance_to_beat = std::min<std::size_t>((name.size() + 1) / 3, 3) + 1;
    for (const std::string& candidate : candidates) {
        const auto [shorter, longer] = std::minmax({name.size(), candidate.size()});
        if (candidate == name || longer - shorter >= distance_to_beat) {
            continue;
        }
        if (const std::size_t distance = edit_distance(name, candidate); distance < distance_to_beat) {
            distance_to_beat = distance;
            nearest = &candidate;
        }
    }
    return nearest == nullptr ? "" : fmt::format("; did you mean '{}'?", *nearest);
}

std::string describe_character(std::string_view text) {
    if (text.empty() || text[0] == '\n') {
        return "end of line";
    }
    const auto [code, bytes] = first_character(text);
    const auto number = static_cast<std::uint32_t>(code);
    if (bytes == 0) {
        return fmt::format("byte 0x{:02X}", static_cast<std::uint8_t>(text[0]));
    }
    if (code == '\t') {
        return "tab";
    }
    if (is_control_character(code)) {
        return fmt::format("control character U+{:04X}", number);
    }
    for (const LookAlike& entry : look_alikes) {
        if (code >= entry.first && code <= entry.last) {
            return fmt::format("{} (U+{:04X}); {}", entry.name, number, entry.advice);
        }
    }
    return bytes == 1 ? fmt::format("'{}'", text[0])
                      : fmt::format("'{}' (U+{:04X})", text.substr(0, bytes), number);
}

} // namespace minuend
