#pragma once

#include "core/picture.hpp"
#include "frontend/window/key_translator.hpp"

#include <chrono>
#include <memory>
#include <optional>

struct SDL_Renderer;
struct SDL_Texture;
struct SDL_Window;

namespace minuend {

struct WindowOptions {
    std::string title;
    /// Of the picture. A small one gets a window that is a whole multiple of it.
    std::uint32_t width = 800;
    std::uint32_t height = 512;
    bool full_screen = false;
    bool hotkeys = true; ///< otherwise the function keys are the guest's too
};

/// Something that draws in place of the picture, and takes the window's input.
class Overlay {
public:
    virtual ~Overlay() = default;
    /// What it means for the guest, it passes to Window::translate().
    virtual void take(const SDL_Event& event) = 0;
    virtual void draw() = 0;
};

/// A resizable window that shows a picture with sharp pixels. F11 switches full screen. Use it from one
/// thread only; LiveWindow gives it a thread of its own.
class Window {
public:
    /// Throws an Error that says why, if no window can be opened.
    explicit Window(const WindowOptions& options);

    void set_title(const std::string& title);
    /// Takes effect at the next paint(). The size may change from one picture to the next.
    void set_picture(const Picture& picture);
    /// The overlay must stay alive until it is replaced; null removes it.
    void set_overlay(Overlay* overlay) { overlay_ = overlay; }
    /// Draws the overlay, or else the picture. Never waits for vsync.
    void paint();
    /// True if the window was uncovered or resized, or has a new picture, since the last paint().
    bool needs_paint() const { return needs_paint_; }

    /// What has happened since the last call. Waits up to `patience` for anything to happen, or on X for
    /// the descriptor `waker` to be readable.
    std::vector<WindowEvent> events(std::chrono::milliseconds patience = {}, int waker = -1);
    /// What events() makes of an event when there is no overlay.
    std::vector<WindowEvent> translate(const SDL_Event& event);
    /// Ends a wait in events(). Any thread may call it, but not on X, where it would talk to the server.
    static void wake();
    /// Negative unless the window is on an X server.
    int x_socket() const { return x_socket_; }

    SDL_Window* handle() const { return window_.get(); }
    SDL_Renderer* renderer() const { return renderer_.get(); }
    /// The picture; null before the first.
    SDL_Texture* texture() const { return texture_.get(); }

private:
    /// SDL's video subsystem, for as long as the window lives.
    struct Video {
        Video();
        Video(const Video&) = delete;
        Video& operator=(const Video&) = delete;
        ~Video();
    };
    struct Destroy {
        void operator()(SDL_Window* window) const;
        void operator()(SDL_Renderer* renderer) const;
        void operator()(SDL_Texture* texture) const;
    };

    void handle_event(const SDL_Event& event, std::vector<WindowEvent>& events);

    Video video_;
    std::unique_ptr<SDL_Window, Destroy> window_;
    std::unique_ptr<SDL_Renderer, Destroy> renderer_;
    std::unique_ptr<SDL_Texture, Destroy> texture_;
    int x_socket_ = -1;
    int picture_width_ = 0;
    int picture_height_ = 0;
    KeyTranslator keys_;
    Overlay* overlay_ = nullptr;
    bool needs_paint_ = true;
};

/// Why no window can be opened, where that is plain without trying: there is no display to connect to.
std::optional<std::string> missing_display();

} // namespace minuend
