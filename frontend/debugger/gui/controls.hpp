#pragma once

#include "frontend/debugger/gui/panel_context.hpp"

#include <cmath>

union SDL_Event;

namespace minuend::debug {

/// The run buttons and their keys, the speed slider and the timeline.
class Controls {
public:
    explicit Controls(PanelContext& context) : context_(context) {}

    void draw();
    static bool has_key(const SDL_Event& event);
    /// Performs a key's command, if it has one. Returns has_key().
    bool press(const SDL_Event& event);
    /// Driver::advance(), held to the speed that the slider sets.
    Debugger::Progress advance();

private:
    /// The speed slider is in powers of ten, and its end means no limit.
    static constexpr float full_speed = 8;

    void perform(std::string_view command) const;
    double steps_per_second() const { return std::round(std::pow(10.0, speed_)); }
    void draw_speed();
    void draw_timeline();
    /// Seeks while the timeline is dragged, and prints the position only when the drag ends.
    void follow_timeline(bool is_held);

    PanelContext& context_;
    float speed_ = full_speed;
    double credit_ = 0; ///< steps that the speed limit allows now
    std::chrono::steady_clock::time_point credited_;
    std::optional<std::uint64_t> dragged_to_; ///< the target of a seek that has not started yet
    bool was_dragged_ = false;
};

} // namespace minuend::debug
