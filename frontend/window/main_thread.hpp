#pragma once

#include <functional>

namespace minuend {

// SDL supports video only on a process's main thread, so a command that may open a window runs on another.

/// For main(): runs `command` on a new thread and returns its result. Meanwhile the calling thread runs what
/// is passed to post_to_main_thread(), and leaves signals to the command. With no display, it just calls
/// `command`.
int run_beside_main_thread(const std::function<int()>& command);

/// Starts `task` on the main thread. Outside run_beside_main_thread(), starts it on a new thread.
void post_to_main_thread(std::function<void()> task);

} // namespace minuend
