#pragma once

#include "frontend/cli/command.hpp"

#include <string>
#include <vector>

namespace minuend::manual {

/// "-m,--machine" as its two names; none for a positional.
std::vector<std::string> flags_of(const Option& option);
bool takes_value(const Option& option);
bool repeats(const Option& option);

std::string man_page(const std::vector<Command>& commands);

std::string bash_completion(const std::vector<Command>& commands, const Registry& registry);
std::string zsh_completion(const std::vector<Command>& commands, const Registry& registry);
std::string fish_completion(const std::vector<Command>& commands, const Registry& registry);

} // namespace minuend::manual
