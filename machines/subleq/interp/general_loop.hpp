#pragma once

#include "machines/subleq/interp/plain_memory.hpp"

namespace minuend::subleq {

/// Like run_classic(), for any other form of CPU: relative, wrapping, or with four operands, for example.
std::uint64_t run_general(SubleqMachine& machine, const PlainMemory& memory, std::uint64_t budget);

} // namespace minuend::subleq
