#pragma once

#include "machines/soup/tape.hpp"

#include <span>
#include <string>
#include <vector>

namespace minuend::soup {

struct Species {
    std::uint64_t first = 0; ///< the number of the first program with these bytes
    std::uint64_t copies = 0;
};

/// At most `count` distinct programs, the most numerous first; among equals, the earliest in the soup.
std::vector<Species> most_common(std::span<const std::uint8_t> soup, std::size_t count);

/// A listing of one program. Any byte can start an instruction, so those shown are the ones that it
/// executes beside a partner of zeros; the rest is shown as data.
std::string disassemble(Dialect dialect, std::span<const std::uint8_t> program);

} // namespace minuend::soup
