#include "frontend/window/x_connection.hpp"

#include <SDL.h>
#include <cstring>
#include <dlfcn.h>
#include <unistd.h>

// Keeps out Xlib's headers, whose macros (Status) clash with our names. SDL_SysWMinfo keeps its size.
#undef SDL_VIDEO_DRIVER_X11
#include <SDL_syswm.h>

namespace minuend {

namespace {

thread_local std::function<void()> on_x_loss;

/// Null on a host without Xlib. SDL loads the same copy.
template <typename Function>
Function* xlib_function(const char* name) {
    void* library = dlopen("libX11.so.6", RTLD_LAZY | RTLD_LOCAL);
    return library != nullptr ? reinterpret_cast<Function*>(dlsym(library, name)) : nullptr;
}

int on_x_connection_error(void* /*display*/) {
    if (!on_x_loss) {
        return 0;
    }
    on_x_loss();
    for (;;) {
        pause();
    }
}

int on_x_request_error(void* display, void* /*error*/) {
    return on_x_connection_error(display);
}

} // namespace

void stop_thread_on_x_failure(std::function<void()> on_loss) {
    on_x_loss = std::move(on_loss);
    if (const auto set = xlib_function<void*(int (*)(void*))>("XSetIOErrorHandler")) {
        set(on_x_connection_error);
    }
    if (const auto set = xlib_function<void*(int (*)(void*, void*))>("XSetErrorHandler")) {
        set(on_x_request_error);
    }
}

int x_socket_of(SDL_Window* window) {
    SDL_SysWMinfo info{};
    SDL_VERSION(&info.version);
    if (SDL_GetWindowWMInfo(window, &info) != SDL_TRUE || info.subsystem != SDL_SYSWM_X11) {
        return -1;
    }
    void* display = nullptr;
    std::memcpy(static_cast<void*>(&display), &info.info, sizeof display);
    const auto socket_of = xlib_function<int(void*)>("XConnectionNumber");
    return socket_of != nullptr ? socket_of(display) : -1;
}

} // namespace minuend
