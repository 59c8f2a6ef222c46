#include "core/text/printable.hpp"

#include "core/text/unicode.hpp"

#include <algorithm>

namespace minuend {

namespace {

/// Unicode's line and paragraph separators, and its bidirectional overrides.
bool rearranges_text(char32_t code) {
    return (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
}

} // namespace

bool is_control_character(char32_t code) {
    return code < 0x20 || (code >= 0x7F && code < 0xA0);
}

std::string printable_text(std::string_view text) {
    const auto is_plain = [](char c) { return (c >= ' ' && c <= '~') || c == '\t' || c == '\n'; };
    std::string shown;
    for (;;) {
        const std::size_t plain = std::ranges::find_if_not(text, is_plain) - text.begin();
        shown += text.substr(0, plain);
        text.remove_prefix(plain);
        if (text.empty()) {
            return shown;
        }
        const auto [code, bytes] = first_character(text);
        shown += is_control_character(code) || rearranges_text(code) ? "?" : text.substr(0, bytes);
        text.remove_prefix(std::max<std::size_t>(bytes, 1));
    }
}

std::string printable_line(std::string_view text) {
    std::string shown = printable_text(text);
    std::ranges::replace(shown, '\n', '?');
    return shown;
}

std::string printable_message(std::string_view text) {
    std::string shown;
    for (const char next : printable_text(text)) {
        shown += shown.ends_with('\n') && next != ' ' && next != '\n' ? "  " : "";
        shown += next;
    }
    return shown;
}

} // namespace minuend
