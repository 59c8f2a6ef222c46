#pragma once

#include "tests/support/rig.hpp"

#include <string>

namespace minuend::bench {

struct EngineRun {
    double seconds = 0;
    test::Rig rig; ///< as the last repeat left it

    double instructions() const { return static_cast<double>(rig.machine->counters().instructions); }
};

/// Times a program in this process, from power-on and without loading it; translation is included.
/// Throws if the guest faults.
EngineRun run_engine(const test::RigOptions& options, const std::string& path, unsigned repeats,
                     std::uint64_t max_instructions = unlimited);

/// The engines that can run a machine, the default first, without the far slower `rtl`.
std::vector<std::string> software_engines(const test::RigOptions& options, const std::string& path);

} // namespace minuend::bench
