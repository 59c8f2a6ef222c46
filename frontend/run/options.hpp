#pragma once

#include "core/machine.hpp"
#include "frontend/cli/command.hpp"
#include "frontend/cli/output_paths.hpp"

namespace minuend {

// The flags of `minuend run`, in groups that other commands take too. Each add_to() appends options
// that point into the group, so the group must not be moved afterwards.

/// What to boot, and on what.
struct MachineOptions {
    std::string program;
    std::string machine;
    std::vector<std::string> overrides;
    std::string engine;
    std::optional<std::uint64_t> seed;
    std::string symbols;
    std::string restore;

    bool reads_stdin() const { return program == "-"; }
    void add_to(std::vector<Option>& options);
};

/// Where the guest's input and time come from.
struct HostOptions {
    std::string input;
    std::string input_mode = "auto";
    std::string typing;
    std::string clock; ///< if empty, as in the snapshot, or else the host's
    std::string record;
    std::string replay;
    bool mute = false;

    void add_to(std::vector<Option>& options);
};

/// How to show a run, and when to stop it.
struct RunOptions {
    bool headless = false;
    bool full_screen = false;
    std::string scale = "whole";
    bool hold = false;
    bool no_hotkeys = false;
    bool quiet = false;
    std::string speed; ///< if empty, as fast as the host allows
    Limits limits;

    void add_to(std::vector<Option>& options);
};

/// The files that a run writes.
struct OutputOptions {
    std::string report;
    std::string dump;
    std::string range;
    std::string screenshot;
    std::string audio;
    std::string trace;
    std::string trace_level;
    std::string save;

    void add_to(std::vector<Option>& options);
};

/// The files that these groups name, and then `others`. Throws an Error if two of them are stdin.
std::vector<FileUse> files_of(const MachineOptions& machine, const HostOptions& host,
                              const OutputOptions& outputs = {}, const std::vector<FileUse>& others = {});

} // namespace minuend
