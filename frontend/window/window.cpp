#include "frontend/window/window.hpp"

#include "core/error.hpp"
#include "frontend/window/hotkeys.hpp"
#include "frontend/window/x_connection.hpp"

#include <SDL.h>
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <poll.h>
#include <unistd.h>

namespace minuend {

namespace {

constexpr std::chrono::seconds opening_help_time{5};
constexpr std::chrono::seconds notice_time{4};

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

/// The largest rectangle of a picture's shape that fits an area, in its middle. With `whole`, it is a whole
/// multiple of the picture, unless the picture is larger than the area.
SDL_Rect fit_picture(int width, int height, int area_width, int area_height, bool whole) {
    double scale =
        std::min(static_cast<double>(area_width) / width, static_cast<double>(area_height) / height);
    if (whole && scale > 1) {
        scale = static_cast<int>(scale);
    }
    const int fitted_width = std::max(1, static_cast<int>(std::lround(width * scale)));
    const int fitted_height = std::max(1, static_cast<int>(std::lround(height * scale)));
    return {(area_width - fitted_width) / 2, (area_height - fitted_height) / 2, fitted_width, fitted_height};
}

SDL_Rect opening_size(const WindowOptions& options) {
    const int width = std::max(1, static_cast<int>(options.width));
    const int height = std::max(1, static_cast<int>(options.height));
    SDL_Rect desktop{0, 0, 1024, 768};
    SDL_GetDisplayUsableBounds(0, &desktop);
    const SDL_Rect size = fit_picture(width, height, std::min(desktop.w, std::max(width, desktop.w * 2 / 3)),
                                      std::min(desktop.h, std::max(height, desktop.h * 3 / 4)), true);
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
    if (SDL_WasInit(SDL_INIT_VIDEO | SDL_INIT_AUDIO) == 0) {
        SDL_Quit();
    }
}

Window::Window(const WindowOptions& options)
    : options_(options), window_(nullptr, SDL_DestroyWindow), renderer_(nullptr, SDL_DestroyRenderer),
      texture_(nullptr, SDL_DestroyTexture) {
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
    help_.show(options.help, opening_help_time);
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

void Window::show_notice(std::string text) {
    notice_.show(std::move(text), notice_time);
    needs_paint_ = true;
}

void Window::set_question(std::string text) {
    question_.show(std::move(text));
    needs_paint_ = true;
}

void Window::paint() {
    // On a HiDPI display the renderer has more pixels than the window has units.
    int width = 0;
    int height = 0;
    int window_width = 0;
    SDL_GetRendererOutputSize(renderer(), &width, &height);
    SDL_GetWindowSize(handle(), &window_width, nullptr);
    const float density = static_cast<float>(width) / static_cast<float>(std::max(window_width, 1));

    SDL_SetRenderDrawColor(renderer(), 0, 0, 0, SDL_ALPHA_OPAQUE);
    SDL_RenderClear(renderer());
    if (overlay_ != nullptr) {
        // An overlay draws in the window's units, which mouse events use too.
        SDL_RenderSetScale(renderer(), density, density);
        overlay_->draw();
        SDL_RenderSetScale(renderer(), 1, 1);
    } else {
        if (texture_) {
            const SDL_Rect place =
                fit_picture(picture_width_, picture_height_, width, height, !options_.scales_to_fit);
            // At a small fractional scale, unfiltered pixels would visibly differ in size.
            const bool filters = place.w % picture_width_ != 0 && place.w < 3 * picture_width_;
            SDL_SetTextureScaleMode(texture(), filters ? SDL_ScaleModeLinear : SDL_ScaleModeNearest);
            SDL_RenderCopy(renderer(), texture(), nullptr, &place);
            SDL_SetTextureScaleMode(texture(), SDL_ScaleModeNearest);
        }
        (question_.is_shown() ? question_ : help_).draw(renderer(), density);
        notice_.draw(renderer(), density);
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
    needs_paint_ |= help_.expire();
    needs_paint_ |= notice_.expire();
    return events;
}

std::vector<WindowEvent> Window::translate(const SDL_Event& event) {
    std::vector<WindowEvent> events;
    keys_.translate(event, hotkey_in(event, false), events);
    return events;
}

bool Window::is_hotkey(const SDL_Event& event, WindowEvent::Kind kind) const {
    const std::optional<WindowEvent> hotkey = hotkey_in(event, true);
    return hotkey && hotkey->kind == kind && event.key.repeat == 0;
}

std::optional<WindowEvent> Window::hotkey_in(const SDL_Event& event, bool function_keys) const {
    return options_.hotkeys && event.type == SDL_KEYDOWN ? hotkey_of(event.key.keysym, function_keys)
                                                         : std::nullopt;
}

void Window::wake() {
    SDL_Event event{};
    event.type = SDL_USEREVENT;
    SDL_PushEvent(&event);
}

void Window::handle_event(const SDL_Event& event, std::vector<WindowEvent>& events) {
    if (event.type == SDL_QUIT) {
        events.push_back({WindowEvent::Kind::close});
    } else if (overlay_ == nullptr) {
        std::vector<WindowEvent> translated;
        keys_.translate(event, hotkey_in(event, options_.function_keys), translated);
        for (WindowEvent& each : translated) {
            dispatch(std::move(each), events);
        }
    } else if (is_hotkey(event, WindowEvent::Kind::full_screen)) {
        dispatch({WindowEvent::Kind::full_screen}, events);
    } else {
        overlay_->take(event);
    }
    needs_paint_ |= event.type == SDL_WINDOWEVENT;
}

void Window::dispatch(WindowEvent event, std::vector<WindowEvent>& events) {
    using Kind = WindowEvent::Kind;
    // Any press but a modifier's dismisses the list of keys.
    const bool had_help = help_.is_shown();
    if (event.kind != Kind::key || (event.key > 0 && event.key < SDL_SCANCODE_LCTRL)) {
        help_.show(event.kind == Kind::help && !(had_help && help_was_requested_) ? options_.help : "");
        help_was_requested_ = event.kind == Kind::help;
        needs_paint_ |= had_help != help_.is_shown();
    }
    if (event.kind == Kind::full_screen) {
        const bool full = (SDL_GetWindowFlags(handle()) & SDL_WINDOW_FULLSCREEN) != 0;
        SDL_SetWindowFullscreen(handle(), full ? 0 : SDL_WINDOW_FULLSCREEN_DESKTOP);
    } else if (event.kind == Kind::scaling) {
        options_.scales_to_fit = !options_.scales_to_fit;
        show_notice(options_.scales_to_fit ? "scaling to fit" : "scaling by a whole number");
    } else if (event.kind != Kind::help) {
        if (event.kind == Kind::paste) {
            const Owned<char> text(SDL_GetClipboardText(), [](char* owned) { SDL_free(owned); });
            event.text = text ? text.get() : "";
        }
        events.push_back(std::move(event));
    }
}

} // namespace minuend
