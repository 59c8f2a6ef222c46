#pragma once

#include "frontend/debugger/core/shell.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/rig.hpp"

namespace minuend::test {

/// A machine on a scripted host, under a shell.
struct DebuggerFixture {
    DebuggerFixture(const RigOptions& options, const std::string& path, debug::DebuggerOptions settings = {})
        : rig(options, path), shell(debug::make_inspector(*rig.machine), std::move(settings),
                                    [this](std::string_view text) { printed += text; }) {}

    /// Returns the shell's output.
    std::string command(const std::string& line) {
        printed.clear();
        shell.enter(line);
        while (shell.is_busy()) {
            shell.advance();
        }
        return printed;
    }
    std::uint64_t now() { return shell.debugger().history().now(); }

    Rig rig;
    std::string printed;
    debug::Shell shell;
};

inline std::string firmware(const std::string& name) {
    return "builtin:firmware/" + name;
}

} // namespace minuend::test
