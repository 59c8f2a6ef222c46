#pragma once

#include "core/machine.hpp"
#include "frontend/run/options.hpp"

namespace minuend {

class Session;
class Window;

/// Runs a machine up to some limits, as Machine::run() does.
using Advance = std::function<Stop(const Limits&)>;

/// Flags and outputs that another folder adds to `minuend run`; frontend/all_commands.cpp lists them.
/// Every run calls every extension, so each must do nothing unless its flags are given.
class RunExtension {
public:
    virtual ~RunExtension() = default;

    virtual std::vector<Option> options() { return {}; }
    /// The files that its flags name, so that no output replaces an input or another output.
    virtual std::vector<FileUse> files() const { return {}; }
    /// Throws an Error if its flags conflict with `outputs` or each other. Called before any file is opened.
    virtual void check(const OutputOptions& /*outputs*/) const {}
    /// Throws an Error if its flags cannot work on a machine that comes from a snapshot or a recording.
    virtual void check_saved_start() const {}
    /// The machine that its flags imply, for a run with neither `-m` nor PROGRAM.
    virtual std::string default_machine() const { return {}; }
    /// May add `KEY=VALUE` overrides, before the description is loaded.
    virtual void amend(std::vector<std::string>& /*overrides*/) {}
    /// Whether this machine has something to run although no PROGRAM is named.
    virtual bool supplies_program(const Description& /*description*/) const { return false; }
    /// Called once the machine is loaded or restored, before it runs. Open outputs here.
    virtual void start(Session& /*session*/) {}
    /// Runs one slice of a few milliseconds. It may lower the limits; only the user's own limits
    /// end the run.
    virtual Stop advance(const Limits& limits, const Advance& next) { return next(limits); }
    /// Text for the progress line and the window's title.
    virtual std::string status() const { return {}; }
    /// Called on the window's thread for the debugger's key, with the run suspended. False ends the run.
    virtual bool debug(Window& /*window*/) { return true; }
    /// Called after debug(), even if that never returned because the display was lost.
    virtual void end_debugging() {}
    /// Called however the run ends.
    virtual void finish() {}
};

using RunExtensions = std::vector<std::unique_ptr<RunExtension>>;
using RunExtensionList = std::span<const std::unique_ptr<RunExtension>>;

inline std::string status_of(RunExtensionList extensions) {
    std::string text;
    for (const auto& extension : extensions) {
        const std::string part = extension->status();
        text += (text.empty() || part.empty() ? "" : ", ") + part;
    }
    return text;
}

} // namespace minuend
