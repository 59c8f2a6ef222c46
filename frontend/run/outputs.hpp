#pragma once

#include "core/files.hpp"
#include "frontend/run/ending.hpp"
#include "frontend/run/session.hpp"

namespace minuend {

/// The files that a run writes: its report, dump, screenshot, sound, trace and snapshot.
class Outputs {
public:
    /// Checks the flags and paths, so that an Error comes before the run and not after it.
    Outputs(OutputOptions options, Session& session);

    /// Runs the machine, and traces it if asked to.
    Stop advance(const Limits& limits);
    /// Writes every file that it can, and then throws an Error if any has failed.
    void write(const Ending& ending);

private:
    void write_report(const Ending& ending) const;

    OutputOptions options_;
    Session& session_;
    std::uint64_t dump_start_ = 0;
    std::uint64_t dump_end_ = unlimited;
    std::optional<OutputFile> trace_;
};

} // namespace minuend
