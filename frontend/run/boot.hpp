#pragma once

#include "frontend/run/options.hpp"
#include "machines/state/recording.hpp"

namespace minuend {

/// Everything that a run starts from, read from the files that the options name.
struct Boot {
    Description description;
    Program program;                        ///< gives a restored machine only its symbols
    std::optional<StoredSnapshot> snapshot; ///< if the machine is restored, not loaded
    std::optional<Recording> recording;     ///< to replay
    bool is_as_recorded = false;            ///< nothing was changed, so the replay must end as the run did
    std::uint64_t seed = 0;
    std::string explanation; ///< of the choice of machine, for the user; may be empty

    /// A machine that is ready to run, on the default engine if `engine` is empty. May be called again.
    std::unique_ptr<Machine> start(const Registry& registry, Host& host, const std::string& engine) const;
    /// The same, but it gives up the image, which may be large, instead of copying it.
    std::unique_ptr<Machine> start_last(const Registry& registry, Host& host, const std::string& engine);

private:
    std::unique_ptr<Machine> start_with(Program loaded, const Registry& registry, Host& host,
                                        const std::string& engine) const;
};

/// Says whether a machine has something to run although no PROGRAM is named.
using NeedsNoProgram = std::function<bool(const Description&)>;

/// With nothing named, this finds the machine's example. A long load shows a progress bar.
Boot prepare_boot(const Registry& registry, const MachineOptions& options, const std::string& replay = {},
                  const NeedsNoProgram& needs_no_program = {});

} // namespace minuend
