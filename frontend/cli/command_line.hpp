#pragma once

#include "frontend/cli/command.hpp"

#include <span>

namespace minuend {

/// Parses `argv`, runs the command that it names, prints any error, and returns the exit status.
int run_command_line(const std::vector<Command>& commands, const Registry& registry,
                     std::span<const char* const> argv);

} // namespace minuend
