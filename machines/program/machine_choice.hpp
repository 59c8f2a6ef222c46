#pragma once

#include "machines/program_loader.hpp"

namespace minuend {

/// The built-in description that a program's extension stands for: `sic1` for `.sic`, and `esi` for
/// `.s`, images and anything unknown.
std::string machine_for_path(std::string_view path);

struct ChosenMachine {
    Description description;
    Program program;
    /// Which machine was taken and why, if the user had no plain way to know; otherwise empty.
    std::string explanation;
};

/// Loads a program for `machine`, a name or a file. If that is empty, the program's extension chooses,
/// and then its image, where images of the kind tell which variant they were built for.
ChosenMachine load_with_machine(const Registry& registry, const std::string& path, const std::string& machine,
                                const std::vector<std::string>& overrides = {},
                                const LoadProgress& progress = {});

} // namespace minuend
