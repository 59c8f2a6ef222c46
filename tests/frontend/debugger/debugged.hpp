#pragma once

#include "frontend/debugger/core/shell.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/rig.hpp"

namespace minuend::test {

/// A machine on a scripted host, under a shell.
struct Debugged {
    Debugged(const RigOptions& options, const std::string& path, debug::DebuggerOptions settings = {})
        : rig(options, path),
          shell(*rig.machine, std::move(settings), [this](std::string_view text) { said += text; }) {}

    /// Returns what the shell says.
    std::string command(const std::string& line) {
        said.clear();
        shell.enter(line);
        while (shell.is_busy()) {
            shell.advance();
        }
        return said;
    }
    std::uint64_t now() { return shell.debugger().history().now(); }

    Rig rig;
    std::string said;
    debug::Shell shell;
};

inline std::string firmware(const std::string& name) {
    return "builtin:firmware/" + name;
}

} // namespace minuend::test
