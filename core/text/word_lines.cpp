#include "core/text/word_lines.hpp"

#include "core/diagnostics.hpp"
#include "core/error.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend {

namespace {

WordLine split_word_line(const Source& source, std::uint32_t number) {
    constexpr std::string_view blanks = " \t";
    const auto trimmed = [&](std::string_view text) {
        text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
        return text.substr(0, text.find_last_not_of(blanks) + 1);
    };
    const std::string_view line = trimmed(source->line(number));
    const std::size_t gap = std::min(line.find_first_of(blanks), line.size());
    return {line.substr(0, gap), trimmed(line.substr(gap)), {source, number, 1}};
}

/// Returns the header's line.
std::uint32_t check_word_line_header(const Source& source, const WordLineFormat& format) {
    std::uint32_t number = 1;
    while (number < source->line_count() && split_word_line(source, number).word.empty()) {
        ++number;
    }
    const auto [signature, version, where] = split_word_line(source, number);
    if (signature != format.signature) {
        fail_at(where, fmt::format("not a {}: the first line must be '{} {}'", format.name, format.signature,
                                   format.version));
    }
    if (version != format.version) {
        fail_at(where, fmt::format("this {} has version '{}', and Minuend reads version {}", format.name,
                                   version, format.version));
    }
    return number;
}

} // namespace

void read_word_lines(const Source& source, const WordLineFormat& format,
                     const std::function<void(const WordLine&)>& take) {
    for (std::uint32_t number = check_word_line_header(source, format) + 1; number <= source->line_count();
         ++number) {
        const WordLine line = split_word_line(source, number);
        try {
            if (!line.word.empty() && !line.word.starts_with('#')) {
                take(line);
            }
        } catch (const Error& error) {
            fail_at(line.where, error.what());
        }
    }
}

} // namespace minuend
