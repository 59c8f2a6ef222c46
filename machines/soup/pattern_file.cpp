#include "machines/soup/pattern_file.hpp"

#include "core/diagnostics.hpp"

#include <charconv>
#include <fmt/core.h>

namespace minuend::soup {

std::vector<Edge> parse_pattern(const Source& source, std::uint64_t programs) {
    std::vector<Edge> edges;
    bool in_pair = false;
    Location where{source, 1, 1};
    for (std::uint32_t number = 1; number <= source->line_count(); ++number) {
        const std::string_view line = source->line(number).substr(0, source->line(number).find('#'));
        for (std::size_t at = 0; (at = line.find_first_not_of(" \t\f\v", at)) != std::string_view::npos;) {
            where.line = number;
            where.column = at + 1;
            std::uint64_t program = 0;
            const auto [end, problem] = std::from_chars(&line[at], line.data() + line.size(), program);
            if (problem == std::errc::invalid_argument) {
                fail_at(where, "expected a program's number, not " + describe_character(line.substr(at)));
            }
            if (problem != std::errc{} || program >= programs) {
                fail_at(where, fmt::format("the soup's programs are numbered from 0 to {}", programs - 1));
            }
            if (!in_pair) {
                edges.push_back({static_cast<std::uint32_t>(program)});
            } else if (edges.back().from == program) {
                fail_at(where, "a program cannot pair with itself");
            } else {
                edges.back().to = program;
            }
            in_pair = !in_pair;
            at = end - line.data();
        }
    }
    if (in_pair) {
        fail_at(where, "this program has no partner; a pattern is a list of pairs");
    }
    if (edges.empty()) {
        throw Error(fmt::format("'{}' lists no pairs, so no program would ever run", source->name()));
    }
    return edges;
}

} // namespace minuend::soup
