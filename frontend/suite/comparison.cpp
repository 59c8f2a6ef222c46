#include "core/numbers.hpp"
#include "core/text/unicode.hpp"
#include "frontend/suite/checks.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::suite {
namespace {

std::string excerpt_around(std::string_view text, std::size_t line_start, std::size_t at) {
    constexpr std::size_t reach = 40;
    if (line_start == text.size()) {
        return "the end of the output";
    }
    const std::size_t line_end = std::min(text.find('\n', at), text.size() - 1) + 1;
    const std::size_t first = at - std::min(at - line_start, reach);
    const std::size_t last = std::min(line_end, at + reach);
    return (first > line_start ? "..." : "") + quote_text(text.substr(first, last - first)) +
           (last < line_end ? "..." : "");
}

} // namespace

std::string quote_text(std::string_view bytes) {
    std::string quoted = "\"";
    while (!bytes.empty()) {
        const auto [code, length] = first_character(bytes);
        if (length == 0) {
            quoted += fmt::format("\\x{:02X}", static_cast<std::uint8_t>(bytes[0]));
        } else if (code == '\n' || code == '\t' || code == '\r') {
            quoted += code == '\n' ? "\\n" : code == '\t' ? "\\t" : "\\r";
        } else if (code < 0x20 || (code >= 0x7F && code < 0xA0)) {
            quoted += fmt::format("\\x{:02X}", static_cast<unsigned>(code));
        } else {
            quoted += code == '"' || code == '\\' ? "\\" : "";
            quoted += bytes.substr(0, length);
        }
        bytes.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return quoted + '"';
}

std::string describe_text_difference(std::string_view wanted, std::string_view got) {
    const std::string_view same(wanted.begin(), std::ranges::mismatch(wanted, got).in1);
    const std::size_t line_start = same.find_last_of('\n') + 1;
    return fmt::format("differs at line {}, column {}\n  wanted {}\n  got    {}",
                       std::ranges::count(same, '\n') + 1, same.size() - line_start + 1,
                       excerpt_around(wanted, line_start, same.size()),
                       excerpt_around(got, line_start, same.size()));
}

std::pair<Picture, std::string> compare_pictures(const Picture& wanted, const Picture& got) {
    constexpr std::uint32_t magenta = 0xFF00FF;
    Picture picture{got.width, got.height};
    std::uint64_t differing = 0;
    std::string first;
    for (std::uint32_t y = 0; y < got.height; ++y) {
        for (std::uint32_t x = 0; x < got.width; ++x) {
            const std::uint32_t pixel = got.pixels[picture.pixels.size()];
            const bool is_shared = x < wanted.width && y < wanted.height;
            const std::uint32_t other = is_shared ? wanted.pixels[std::size_t{y} * wanted.width + x] : ~pixel;
            picture.pixels.push_back(other == pixel ? pixel >> 2 & 0x3F3F3F : magenta);
            if (other != pixel && differing++ == 0) {
                first = fmt::format("({}, {}): wanted #{:06X}, got #{:06X}", x, y, other, pixel);
            }
        }
    }
    if (wanted.width != got.width || wanted.height != got.height) {
        return {picture, fmt::format("wanted {}x{} pixels, got {}x{}", wanted.width, wanted.height, got.width,
                                     got.height)};
    }
    return {picture, fmt::format("{} of {} pixels differ, the first at {}", with_commas(differing),
                                 with_commas(got.pixels.size()), first)};
}

} // namespace minuend::suite
