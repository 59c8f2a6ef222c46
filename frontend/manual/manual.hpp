#pragma once

#include "frontend/cli/command.hpp"

#include <string>
#include <vector>

namespace minuend::manual {

/// "-m,--machine" as its two names; none for a positional.
std::vector<std::string> flags_of(const Option& option);

inline bool takes_value(const Option& option) {
    return !std::holds_alternative<bool*>(option.target);
}

inline bool repeats(const Option& option) {
    return std::holds_alternative<std::vector<std::string>*>(option.target);
}

std::string man_page(const std::vector<Command>& commands);

std::string bash_completion(const std::vector<Command>& commands, const Registry& registry);
std::string zsh_completion(const std::vector<Command>& commands, const Registry& registry);
std::string fish_completion(const std::vector<Command>& commands, const Registry& registry);

} // namespace minuend::manual
