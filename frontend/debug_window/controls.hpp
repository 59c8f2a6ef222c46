#pragma once

#include "frontend/debug_window/desk.hpp"

union SDL_Event;

namespace minuend::debug {

/// The run controls, with their keys, the speed and the timeline.
class Controls : public Panel {
public:
    explicit Controls(Desk& desk) : desk_(desk) {}

    void draw() override;
    /// Returns whether the key is one of the controls.
    bool press(const SDL_Event& event);

    /// How many steps the chosen speed allows now. Those that are made must be paid for with spend().
    std::uint64_t allowance();
    void spend(std::uint64_t steps) { credit_ -= static_cast<double>(steps); }

private:
    /// The speed slider is in powers of ten, and its end means no limit.
    static constexpr float full_speed = 8;

    void perform(std::string_view command) const;
    void draw_speed();
    void draw_timeline();

    Desk& desk_;
    float speed_ = full_speed;
    double credit_ = 0;
    std::chrono::steady_clock::time_point credited_;
    std::optional<std::uint64_t> dragged_to_;
};

} // namespace minuend::debug
