#include "frontend/window/window.hpp"

#include "core/error.hpp"
#include "frontend/window/x_connection.hpp"

#include <SDL.h>
#include <algorithm>
#include <array>
#include <cstdlib>
#include <poll.h>
#include <unistd.h>

namespace minuend {

namespace {

[[noreturn]] void fail_to_open(const std::string& reason) {
    throw Error("cannot open a window: " + reason);
}

bool is_set(const char* variable) {
    const char* value = std::getenv(variable);
    return value != nullptr && *value != '\0';
}

/// Without one, OpenGL is emulated, which takes far more time and memory than SDL's software renderer.
bool has_graphics_device() {
    return access("/dev/dri", F_OK) == 0 || access("/dev/nvidiactl", F_OK) == 0;
}

/// The largest whole multiple of a picture that fits an area, in its middle. Only a picture that is
/// larger than the area is scaled by a fraction.
SDL_Rect fit_picture(int width, int height, int area_width, int area_height) {
    double scale =
        std::min(static_cast<double>(area_width) / width, static_cast<double>(area_height) / height);
    if (scale > 1) {
        scale = static_cast<int>(scale);
    }
    const int fitted_width = std::max(1, static_cast<int>(width * scale));
    const int fitted_height = std::max(1, static_cast<int>(height * scale));
    return {(area_width - fitted_width) / 2, (area_height - fitted_height) / 2, fitted_width, fitted_height};
}

SDL_Rect opening_size(const WindowOptions& options) {
    const int width = std::max(1, static_cast<int>(options.width));
    const int height = std::max(1, static_cast<int>(options.height));
    SDL_Rect desktop{0, 0, 1024, 768};
    SDL_GetDisplayUsableBounds(0, &desktop);
    const SDL_Rect size = fit_picture(width, height, std::min(desktop.w, std::max(width, desktop.w * 2 / 3)),
                                      std::min(desktop.h, std::max(height, desktop.h * 3 / 4)));
    return {0, 0, std::max(size.w, 160), std::max(size.h, 64)};
}

} // namespace

std::optional<std::string> missing_display() {
    if (is_set("DISPLAY") || is_set("WAYLAND_DISPLAY") || is_set("SDL_VIDEODRIVER")) {
        return std::nullopt;
    }
    return "there is no display";
}

Window::Video::Video() {
    if (const std::optional<std::string> reason = missing_display()) {
        fail_to_open(*reason);
    }
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    SDL_SetHint(SDL_HINT_RENDER_SCALE_QUALITY, "nearest");
    // Otherwise SDL falls back on its offscreen driver, whose windows are invisible.
    SDL_SetHint(SDL_HINT_VIDEODRIVER, is_set("DISPLAY") ? "x11" : "wayland");
    if (!has_graphics_device()) {
        SDL_SetHint(SDL_HINT_RENDER_DRIVER, "software");
        SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
    }
    if (SDL_InitSubSystem(SDL_INIT_VIDEO) != 0) {
        const char* display = std::getenv("DISPLAY");
        fail_to_open(SDL_GetError() + (display != nullptr ? " on DISPLAY=" + std::string(display) : ""));
    }
}

Window::Video::~Video() {
    SDL_QuitSubSystem(SDL_INIT_VIDEO);
    if (SDL_WasInit(SDL_INIT_VIDEO) == 0) {
        SDL_Quit();
    }
}

Window::Window(const WindowOptions& options)
    : window_(nullptr, SDL_DestroyWindow), renderer_(nullptr, SDL_DestroyRenderer),
      texture_(nullptr, SDL_DestroyTexture), keys_(options.hotkeys) {
    const SDL_Rect size = opening_size(options);
    const Uint32 flags = SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI |
                         (options.full_screen ? SDL_WINDOW_FULLSCREEN_DESKTOP : 0);
    window_.reset(SDL_CreateWindow(options.title.c_str(), SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED,
                                   size.w, size.h, flags));
    if (window_) {
        renderer_.reset(SDL_CreateRenderer(handle(), -1, 0));
    }
    if (!renderer_) {
        fail_to_open(SDL_GetError());
    }
    x_socket_ = x_socket_of(handle());
}

void Window::set_title(const std::string& title) {
    SDL_SetWindowTitle(handle(), title.c_str());
}

void Window::set_picture(const Picture& picture) {
    const auto width = static_cast<int>(picture.width);
    const auto height = static_cast<int>(picture.height);
    if (picture.pixels.empty()) {
        return;
    }
    if (!texture_ || width != picture_width_ || height != picture_height_) {
        texture_.reset(SDL_CreateTexture(renderer(), SDL_PIXELFORMAT_XRGB8888, SDL_TEXTUREACCESS_STREAMING,
                                         width, height));
        if (!texture_) {
            throw Error(std::string("cannot show the picture: ") + SDL_GetError());
        }
        picture_width_ = width;
        picture_height_ = height;
    }
    SDL_UpdateTexture(texture(), nullptr, picture.pixels.data(), width * 4);
    needs_paint_ = true;
}

void Window::paint() {
    SDL_SetRenderDrawColor(renderer(), 0, 0, 0, SDL_ALPHA_OPAQUE);
    SDL_RenderClear(renderer());
    if (overlay_ != nullptr) {
        overlay_->draw();
    } else if (texture_) {
        int width = 0;
        int height = 0;
        SDL_GetRendererOutputSize(renderer(), &width, &height);
        const SDL_Rect place = fit_picture(picture_width_, picture_height_, width, height);
        SDL_RenderCopy(renderer(), texture(), nullptr, &place);
    }
    SDL_RenderPresent(renderer());
    needs_paint_ = false;
}

std::vector<WindowEvent> Window::events(std::chrono::milliseconds timeout, int waker) {
    const auto milliseconds = static_cast<int>(timeout.count());
    std::vector<WindowEvent> events;
    SDL_Event event;
    int got = SDL_WaitEventTimeout(&event, x_socket_ < 0 ? milliseconds : 0);
    if (got == 0 && x_socket_ >= 0 && milliseconds > 0) {
        std::array<pollfd, 2> requests{{{x_socket_, POLLIN, 0}, {waker, POLLIN, 0}}};
        poll(requests.data(), requests.size(), milliseconds);
        got = SDL_PollEvent(&event);
    }
    for (; got != 0; got = SDL_PollEvent(&event)) {
        handle_event(event, events);
    }
    return events;
}

std::vector<WindowEvent> Window::translate(const SDL_Event& event) {
    std::vector<WindowEvent> events;
    keys_.translate(event, events);
    return events;
}

void Window::wake() {
    SDL_Event event{};
    event.type = SDL_USEREVENT;
    SDL_PushEvent(&event);
}

void Window::handle_event(const SDL_Event& event, std::vector<WindowEvent>& events) {
    if (event.type == SDL_QUIT) {
        events.push_back({WindowEvent::Kind::close});
    } else if (keys_.is_full_screen_key(event)) {
        const bool full = (SDL_GetWindowFlags(handle()) & SDL_WINDOW_FULLSCREEN) != 0;
        SDL_SetWindowFullscreen(handle(), full ? 0 : SDL_WINDOW_FULLSCREEN_DESKTOP);
    } else if (overlay_ != nullptr) {
        overlay_->take(event);
    } else {
        keys_.translate(event, events);
    }
    needs_paint_ |= event.type == SDL_WINDOWEVENT;
}

} // namespace minuend
