#pragma once

#include "frontend/cli/command.hpp"

namespace minuend {

/// `run`, then every subcommand that a library has declared with minuend_commands() in CMake.
std::vector<Command> all_commands();

} // namespace minuend
