#pragma once

#include "core/machine.hpp"
#include "frontend/run/options.hpp"

namespace minuend {

class Session;
class Window;

/// Runs a machine up to some limits, as Machine::run() does.
using Advance = std::function<Stop(const Limits&)>;

/// Flags and outputs that another folder adds to `minuend run`; frontend/all_commands.cpp lists them.
/// Every run calls every extension, so each does nothing unless it has been asked to.
class RunExtension {
public:
    virtual ~RunExtension() = default;

    virtual std::vector<Option> options() { return {}; }
    /// The files that its flags name, so that no output replaces an input or another output.
    virtual std::vector<FileUse> files() const { return {}; }
    /// Throws an Error if its flags do not go with these, or with each other. Nothing has been opened yet.
    virtual void check(const OutputOptions& /*outputs*/) const {}
    /// Throws an Error if its flags cannot work on a machine that comes from a snapshot or a recording.
    virtual void check_saved_start() const {}
    /// The machine that its flags imply, for a run with neither `-m` nor PROGRAM.
    virtual std::string default_machine() const { return {}; }
    /// May add `KEY=VALUE` overrides, before the description is loaded.
    virtual void amend(std::vector<std::string>& /*overrides*/) {}
    /// Whether this machine has something to run although no PROGRAM is named.
    virtual bool supplies_program(const Description& /*description*/) const { return false; }
    /// The machine is loaded or restored, and has not run. The place to open outputs.
    virtual void start(Session& /*session*/) {}
    /// Runs one slice of a few milliseconds. It may lower the limits: a run goes on after a Stop::limit
    /// that is not the user's.
    virtual Stop advance(const Limits& limits, const Advance& next) { return next(limits); }
    /// Text for the progress line and the window's title.
    virtual std::string status() const { return {}; }
    /// The debugger's key was pressed. The run stands still meanwhile. Returns false to end the run.
    virtual bool debug(Window& /*window*/) { return true; }
    /// Follows debug(), which never returns if the display is lost meanwhile.
    virtual void end_debugging() {}
    /// Called however the run ends.
    virtual void finish() {}
};

using RunExtensions = std::vector<std::unique_ptr<RunExtension>>;

} // namespace minuend
