#pragma once

#include <string>
#include <string_view>

namespace minuend::evochora {

/// Turns `FILE[@X,Y][:COPIES]` into an override that adds it to `cpu.programs`. Throws Error.
std::string placement_override(std::string_view argument, std::size_t number);

} // namespace minuend::evochora
