#include "core/program.hpp"

#include "core/text/printable.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend {

std::string Program::describe_line(Address address) const {
    const auto after = std::ranges::upper_bound(lines, address, {}, &SourceLine::address);
    if (!is_compiled || after == lines.begin() || !std::prev(after)->location.source) {
        return {};
    }
    const Location& location = std::prev(after)->location;
    const std::string& path = location.source->name();
    return fmt::format("{}:{}", printable_line(path.substr(path.rfind('/') + 1)), location.line);
}

} // namespace minuend
