#pragma once

#include "core/source.hpp"
#include "machines/xusto/registers.hpp"

#include <optional>
#include <string>

namespace minuend::xusto {

struct Header {
    Registers registers;
    std::optional<std::uint8_t> width;
    std::optional<std::uint8_t> height;
    std::string warnings; ///< finished diagnostics, about tokens that were passed over
};

/// Reads a first line such as `\f:0x81/wx:0x03/`. Throws a SourceError with all its errors.
Header read_header(const Source& source);

} // namespace minuend::xusto
