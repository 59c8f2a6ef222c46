#pragma once

#include "machines/evochora/language/image.hpp"

namespace minuend::evochora {

/// Source that assembles to the same image.
std::string disassemble(const Image& image);

} // namespace minuend::evochora
