#pragma once

#include <string>

namespace minuend::bench {

/// Writes kernel.s and 100 MB of generated code as an image, with its symbol file. It is the same every time.
/// `stay` multiplies how often the hot code and each loaded program are run.
void write_system_guest(const std::string& path, unsigned stay);

} // namespace minuend::bench
