#pragma once

#include "frontend/run/options.hpp"
#include "machines/state/recording.hpp"

namespace minuend {

/// Everything that a run starts from, read from the files that the options name.
struct Boot {
    Description description;
    Program program;                             ///< for a restored machine, only the name and symbols
    std::optional<StoredSnapshot> snapshot;      ///< if the machine is restored, not loaded
    std::optional<Recording> recording;          ///< to replay
    bool is_as_recorded = false;                 ///< unchanged, so the replay must reach the recorded state
    std::optional<std::uint32_t> image_checksum; ///< identifies the program; some snapshots lack it
    std::uint64_t seed = 0;
    GuestConsole console = GuestConsole::unknown; ///< as the image declares it; a snapshot holds its own
    std::string explanation; ///< tells the user why this machine was chosen; may be empty
};

/// Says whether a machine has something to run although no PROGRAM is named.
using NeedsNoProgram = std::function<bool(const Description&)>;

/// With no PROGRAM, loads the machine's example. If PROGRAM is `-`, reads it from stdin, and then replaces
/// stdin by the terminal, or by an empty file if there is none. A long load shows a progress bar.
Boot prepare_boot(const Registry& registry, const MachineOptions& options, const std::string& replay = {},
                  const NeedsNoProgram& needs_no_program = {});

} // namespace minuend
