#pragma once

#include <string>

namespace minuend::bench {

/// Writes kernel.s and 100 MB of generated code as an image, with its symbol file. It is the same every time.
void write_system_guest(const std::string& path);

} // namespace minuend::bench
