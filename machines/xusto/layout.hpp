#pragma once

#include "core/program.hpp"
#include "machines/xusto/registers.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace minuend::xusto {

/// What a source file puts into the machine.
struct Layout {
    Registers registers;
    std::uint8_t width = 0;
    std::uint8_t height = 0;
    std::vector<std::string_view> rows; ///< a byte to a cell; they point into the program's image
    std::vector<SourceLine> lines;      ///< one for each row
    std::string warnings;
};

/// Reads and checks a source file. Its image is its text, with LF line ends and no byte-order mark.
Program read_program(const std::string& path);

/// Throws SourceError for a bad header, and for a grid that is empty or too large.
Layout lay_out(const Program& program);

} // namespace minuend::xusto
