#pragma once

#include <functional>

struct SDL_Window;

namespace minuend {

/// Xlib exits the process when its server goes away or refuses a request, and its error handler may not
/// return. After this call, such a failure on this thread calls `on_loss` and then blocks the thread forever.
void stop_thread_on_x_failure(std::function<void()> on_loss);

/// The socket to a window's X server; negative if it is on another kind of display.
int x_socket_of(SDL_Window* window);

} // namespace minuend
