#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace minuend {

struct ToolResult {
    bool succeeded = false;
    std::string output; ///< stderr, and stdout unless it is shared
};

enum class ToolStreams : std::uint8_t {
    captured, ///< stdin is /dev/null, and stdout is captured
    shared,   ///< stdin and stdout are inherited
};

/// Runs a program from PATH in `folder`, with no shell in between. Throws Error if it cannot be started.
ToolResult run_tool(const std::vector<std::string>& command, const std::string& folder,
                    ToolStreams streams = ToolStreams::captured);

} // namespace minuend
