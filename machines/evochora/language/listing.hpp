#pragma once

#include "machines/evochora/language/layout.hpp"

namespace minuend::evochora {

/// A row for each instruction and placed cell: its position, its cells and the line that made it.
std::string listing_of(const Layout& layout, unsigned payload_bits);

} // namespace minuend::evochora
