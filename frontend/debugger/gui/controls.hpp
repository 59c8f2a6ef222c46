#pragma once

#include "frontend/debugger/gui/pace.hpp"
#include "frontend/debugger/gui/panel_context.hpp"

union SDL_Event;

namespace minuend::debug {

/// The run controls, with their keys, the speed and the timeline.
class Controls : public Panel {
public:
    explicit Controls(PanelContext& context) : context_(context) {}

    void draw() override;
    static bool has_key(const SDL_Event& event);
    /// Returns has_key().
    bool press(const SDL_Event& event);
    /// As the speed slider has it.
    Pace& pace() { return pace_; }

private:
    /// The speed slider is in powers of ten, and its end means no limit.
    static constexpr float full_speed = 8;

    void perform(std::string_view command) const;
    void draw_speed();
    void draw_timeline();
    /// The console hears only where a drag ends.
    void follow_timeline(bool is_held);

    PanelContext& context_;
    float speed_ = full_speed;
    Pace pace_;
    std::optional<std::uint64_t> dragged_to_; ///< a step that the machine has yet to set off for
    bool was_dragged_ = false;
};

} // namespace minuend::debug
