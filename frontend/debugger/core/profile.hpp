#pragma once

#include "frontend/debugger/core/inspector.hpp"

namespace minuend::debug {

/// Counts by symbol, the largest first. Code with no symbol is listed by address. Rows past `max_rows` are
/// summed in one.
std::string profile_table(const Inspector& inspector, const ExecutionCounts& executed, std::size_t max_rows);

} // namespace minuend::debug
