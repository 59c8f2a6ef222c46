#pragma once

#include "core/registry.hpp"

#include <memory>
#include <string>
#include <vector>

namespace minuend {

/// Wires up a machine. Next, load a program or restore a state; then choose an engine.
/// The host must outlive the machine.
std::unique_ptr<Machine> build_machine(const Registry& registry, Description description, Host& host,
                                       std::uint64_t seed = 0);

/// The engines that can run this machine, the default first.
std::vector<std::string> engines_for(const Registry& registry, const Machine& machine);
/// An empty name chooses the default. Throws an Error that says why an engine cannot be used.
void choose_engine(const Registry& registry, Machine& machine, const std::string& name = {});

} // namespace minuend
