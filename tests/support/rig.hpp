#pragma once

#include "core/scripted_host.hpp"
#include "machines/builtin.hpp"

#include <memory>
#include <string>
#include <vector>

namespace minuend::test {

const Registry& registry();
/// The same, with the DMA controller of examples/device, and random_writer_type().
const Registry& extended_registry();
/// `cycle`, `interp`, and `jit` if this host has it.
std::vector<std::string> library_engines();

struct RigOptions {
    std::string machine = "esi"; ///< a built-in name or a path
    std::vector<std::string> overrides;
    std::string engine; ///< empty for the default
    std::string input;
    std::uint64_t seed = 0;
    const Registry* parts = &registry();
};

/// A machine on a scripted host, ready to run.
struct Rig {
    Rig(const RigOptions& options, Program program);
    /// Saves reading the description again.
    Rig(const RigOptions& options, Description description, Program program);
    /// Loads an image or a source file.
    Rig(const RigOptions& options, const std::string& path);

    Stop run(std::uint64_t max_instructions = unlimited) { return machine->run({max_instructions}); }
    /// The machine's whole saved state, for comparing two runs.
    Bytes state() const;

    std::unique_ptr<ScriptedHost> host;
    std::unique_ptr<Machine> machine;
};

} // namespace minuend::test
