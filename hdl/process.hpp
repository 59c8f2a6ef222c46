#pragma once

#include <string>
#include <vector>

namespace minuend::hdl {

struct ToolResult {
    bool succeeded = false;
    std::string output; ///< stdout and stderr together
};

/// Runs a program from PATH in `folder`, with no shell in between. Throws Error if it cannot be started.
ToolResult run_tool(const std::vector<std::string>& command, const std::string& folder);

} // namespace minuend::hdl
