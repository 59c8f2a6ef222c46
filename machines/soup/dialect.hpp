#pragma once

#include "machines/soup/tape.hpp"

#include <string_view>

namespace minuend {
struct Description;
}

namespace minuend::soup {

/// The dialect that matches a description's settings. If none does, throws an Error that names the setting.
Dialect dialect_of(const Description& description);

/// The built-in description that has this dialect.
std::string_view machine_of(Dialect dialect);

} // namespace minuend::soup
