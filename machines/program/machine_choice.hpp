#pragma once

#include "machines/program_loader.hpp"

namespace minuend {

/// The description that is registered for a program's extension. Throws Error if there is none.
std::string machine_for_path(const Registry& registry, std::string_view path);

struct ChosenMachine {
    Description description;
    Program program;
    /// A note on which machine was chosen and why; empty if the choice is obvious.
    std::string explanation;
    GuestConsole console = GuestConsole::unknown;
};

/// Loads a program for `machine`, a name or a file. If that is empty, the registry's file types choose it,
/// and its recognisers may then switch to another.
ChosenMachine load_with_machine(const Registry& registry, const std::string& path, const std::string& machine,
                                const std::vector<std::string>& overrides = {},
                                const LoadProgress& progress = {});

} // namespace minuend
