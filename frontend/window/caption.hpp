#pragma once

#include <chrono>
#include <string>

struct SDL_Renderer;

namespace minuend {

/// Text that a window draws over its picture.
class Caption {
public:
    using Clock = std::chrono::steady_clock;
    enum class Position { middle, bottom };

    explicit Caption(Position position) : position_(position) {}

    /// Replaces the text; an empty one hides the caption. A zero `duration` shows it until it is replaced.
    void show(std::string text, Clock::duration duration = {});
    bool is_shown() const { return !text_.empty(); }
    /// Hides the caption if its time is up. Returns whether it did.
    bool expire();
    /// `density` is the number of the renderer's pixels to one of the window's units: 2 on a HiDPI display.
    void draw(SDL_Renderer* renderer, float density) const;

private:
    Position position_;
    std::string text_;
    Clock::time_point end_;
};

} // namespace minuend
