#pragma once

#include "frontend/cli/command.hpp"

namespace minuend {

/// `run`, then every other subcommand.
std::vector<Command> all_commands();

} // namespace minuend
