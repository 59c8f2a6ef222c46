#pragma once

#include "machines/soup/tape.hpp"

#include <span>
#include <string>
#include <vector>

namespace minuend::soup {

struct CommonProgram {
    std::uint64_t first = 0; ///< the number of the first program with these bytes
    std::uint64_t copies = 0;
};

/// At most `count` distinct programs, the most frequent first. Ties go to the earliest in the soup.
std::vector<CommonProgram> most_common(std::span<const std::uint8_t> soup, std::size_t count);

/// Disassembles one program. Any byte can start an instruction, so only those that it executes when paired
/// with zeros are shown as code; the rest is shown as data.
std::string disassemble(Dialect dialect, std::span<const std::uint8_t> program);

} // namespace minuend::soup
