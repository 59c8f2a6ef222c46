#pragma once

#include "frontend/debugger/gui/backend.hpp"

#include <SDL_events.h>
#include <functional>

namespace minuend::debug {

inline bool is_from_keyboard(const SDL_Event& event) {
    return event.type == SDL_KEYDOWN || event.type == SDL_KEYUP || event.type == SDL_TEXTINPUT;
}

/// Runs Dear ImGui on a window, which it enlarges if need be. ImGui samples the keys and the mouse once a
/// frame, so with slow frames clicks would be misplaced and keys would repeat. This class feeds it events one
/// at a time, each with the frames that it needs.
class Gui {
public:
    explicit Gui(Window& window);
    Gui(const Gui&) = delete;
    Gui& operator=(const Gui&) = delete;
    ~Gui();

    /// Whether this event may be sent before another frame is drawn.
    bool is_ready_for(const SDL_Event& event) const;
    void send(const SDL_Event& event);
    /// Whether typing would reach a field.
    bool has_text_field() const { return ImGui::GetIO().WantTextInput && ImGui::IsAnyItemActive(); }

    /// Draws a frame, whose widgets come from `content`.
    void draw(const std::function<void()>& content);

private:
    /// Any number of characters, or of motions, can share a frame.
    enum class Kind : std::uint8_t { text, motion, other };

    static Kind kind_of(const SDL_Event& event);
    void resize(int width, int height) const;

    Window& window_;
    int old_width_ = 0;
    int old_height_ = 0;

    backend::Mouse mouse_;
    std::optional<SDL_Event> held_key_; ///< down for the next frame
    Kind last_kind_ = Kind::other;
    int frames_needed_ = 2; ///< widgets take no clicks until they have been laid out
};

} // namespace minuend::debug
