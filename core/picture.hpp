#pragma once

#include "core/types.hpp"

#include <string>
#include <vector>

namespace minuend {

/// Rows of 0x00RRGGBB pixels, top first, with no padding.
struct Picture {
    std::uint32_t width = 0;
    std::uint32_t height = 0;
    std::vector<std::uint32_t> pixels;
    bool operator==(const Picture&) const = default;
};

Bytes encode_png(const Picture& picture);
Picture read_png(const std::string& path);

} // namespace minuend
