#pragma once

#include "core/program.hpp"
#include "machines/xusto/registers.hpp"

namespace minuend::xusto {

/// The state at power-on, as a source file gives it.
struct InitialState {
    Registers registers;
    std::uint8_t width = 0;
    std::uint8_t height = 0;
    std::vector<std::string_view> rows; ///< a byte for each cell; they point into the program's image
    std::vector<SourceLine> lines;      ///< one for each row
    std::string warnings;               ///< formatted diagnostics about ignored header tokens
};

/// Reads and checks a source file. Its image is its text, with LF line ends and no byte-order mark.
Program read_program(const std::string& path);

/// Throws SourceError for a bad header, and for a grid that is empty or too large.
InitialState parse_program(const Program& program);

/// Reads a first line such as `\f:0x81/wx:0x03/`. The width and height stay 0 unless it sets them. Throws a
/// SourceError with all its errors. In header.cpp.
InitialState read_header(const Source& source);

} // namespace minuend::xusto
