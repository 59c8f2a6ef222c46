#include "core/io/process.hpp"

#include "core/error.hpp"

#include <array>
#include <cerrno>
#include <cstring>
#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

namespace minuend {
namespace {

/// Returns 0 or an errno value.
int spawn_tool(pid_t& child, const std::vector<std::string>& command, const std::string& folder, int output,
               ToolStreams streams) {
    std::vector<char*> arguments;
    arguments.reserve(command.size() + 1);
    for (const std::string& word : command) {
        arguments.push_back(const_cast<char*>(word.c_str()));
    }
    arguments.push_back(nullptr);

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, output, STDERR_FILENO);
    if (streams == ToolStreams::captured) {
        posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
        posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    }
    posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
    const int error = posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

std::string read_to_end(int descriptor) {
    std::string text;
    std::array<char, 4096> buffer{};
    while (true) {
        const ssize_t count = read(descriptor, buffer.data(), buffer.size());
        if (count > 0) {
            text.append(buffer.data(), count);
        } else if (count == 0 || errno != EINTR) {
            return text;
        }
    }
}

} // namespace

ToolResult run_tool(const std::vector<std::string>& command, const std::string& folder, ToolStreams streams) {
    const auto cannot_run = [&](int error) {
        return Error(fmt::format("cannot run {}: {}", command.front(), std::strerror(error)));
    };
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) {
        throw cannot_run(errno);
    }
    pid_t child = 0;
    const int error = spawn_tool(child, command, folder, ends[1], streams);
    close(ends[1]);
    ToolResult result{.output = read_to_end(ends[0])};
    close(ends[0]);
    if (error != 0) {
        throw cannot_run(error);
    }
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    result.succeeded = WIFEXITED(status) && WEXITSTATUS(status) == 0;
    return result;
}

} // namespace minuend
