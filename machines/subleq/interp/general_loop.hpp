#pragma once

#include "machines/subleq/interp/plain_memory.hpp"

namespace minuend::subleq {

/// What run_classic() does, for CPUs of any other form: the tapes, and users' inventions.
std::uint64_t run_general(SubleqMachine& machine, const PlainMemory& memory, std::uint64_t budget);

} // namespace minuend::subleq
