#pragma once

#include "core/inspector.hpp"

namespace minuend::debug {

// The inspectors of the built-in CPUs, which are defined in targets/.
std::unique_ptr<Inspector> make_subleq_inspector(Machine& machine);
std::unique_ptr<Inspector> make_xusto_inspector(Machine& machine);
std::unique_ptr<Inspector> make_evochora_inspector(Machine& machine);

inline void add_builtin_inspectors(Registry& registry) {
    registry.inspectors.push_back({"subleq", make_subleq_inspector});
    registry.inspectors.push_back({"xusto", make_xusto_inspector});
    registry.inspectors.push_back({"evochora", make_evochora_inspector});
}

/// Looks only among the built-in inspectors.
inline std::unique_ptr<Inspector> make_inspector(Machine& machine) {
    Registry registry;
    add_builtin_inspectors(registry);
    return make_inspector(registry, machine);
}

} // namespace minuend::debug
