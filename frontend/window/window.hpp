#pragma once

#include "core/picture.hpp"
#include "frontend/window/caption.hpp"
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
    /// The picture's size. The window opens at a whole multiple of it.
    std::uint32_t width = 800;
    std::uint32_t height = 512;
    bool full_screen = false;
    bool hotkeys = true;        ///< otherwise every key is the guest's
    bool function_keys = true;  ///< plain function keys are hotkeys too, as no guest needs them
    bool scales_to_fit = false; ///< otherwise by a whole number
    std::string help;           ///< lists the keys; shown at the start and on request
};

/// A user interface, such as the debugger's, that replaces the picture and receives the window's input.
class Overlay {
public:
    virtual ~Overlay() = default;
    /// Receives each event. Those that are meant for the guest must be passed to Window::translate().
    virtual void take(const SDL_Event& event) = 0;
    virtual void draw() = 0;
};

/// A resizable window that shows a picture, with captions over it. Use it from one thread only; LiveWindow
/// runs it on the main thread.
class Window {
public:
    /// Throws an Error that says why, if no window can be opened.
    explicit Window(const WindowOptions& options);

    void set_title(const std::string& title);
    /// Takes effect at the next paint(). The size may change from one picture to the next.
    void set_picture(const Picture& picture);
    /// Shows a line at the bottom for a few seconds.
    void show_notice(std::string text);
    /// Shows text in the middle until it is replaced; an empty text removes it.
    void set_question(std::string text);
    /// The overlay must stay alive until it is replaced; null removes it.
    void set_overlay(Overlay* overlay) { overlay_ = overlay; }
    /// Draws the overlay, or else the picture and the captions. Never waits for vsync.
    void paint();
    /// True if the window was uncovered or resized, or its contents changed, since the last paint().
    bool needs_paint() const { return needs_paint_; }

    /// The events since the last call. Waits up to `timeout` for one, or on X until `waker` is readable.
    std::vector<WindowEvent> events(std::chrono::milliseconds timeout = {}, int waker = -1);
    /// For an overlay: what an event means to the guest, to which function keys then belong.
    std::vector<WindowEvent> translate(const SDL_Event& event);
    /// For an overlay: whether an event is the press of this hotkey's chord or function key.
    bool is_hotkey(const SDL_Event& event, WindowEvent::Kind kind) const;
    /// Ends a wait in events(). Any thread may call it, except on X, where it could block on the server.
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
    template <typename Object>
    using Owned = std::unique_ptr<Object, void (*)(Object*)>;

    std::optional<WindowEvent> hotkey_in(const SDL_Event& event, bool function_keys) const;
    void handle_event(const SDL_Event& event, std::vector<WindowEvent>& events);
    /// Acts on the window's own hotkeys, and appends any other event to `events`.
    void dispatch(WindowEvent event, std::vector<WindowEvent>& events);

    WindowOptions options_;
    Video video_;
    Owned<SDL_Window> window_;
    Owned<SDL_Renderer> renderer_;
    Owned<SDL_Texture> texture_;
    int x_socket_ = -1;
    int picture_width_ = 0;
    int picture_height_ = 0;
    KeyTranslator keys_;
    Caption help_{Caption::Position::middle};
    bool help_was_requested_ = false; ///< as opposed to being shown at the start
    Caption question_{Caption::Position::middle};
    Caption notice_{Caption::Position::bottom};
    Overlay* overlay_ = nullptr;
    bool needs_paint_ = true;
};

/// A message if the environment names no display to connect to.
std::optional<std::string> missing_display();

} // namespace minuend
