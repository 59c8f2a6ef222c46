#include "frontend/debugger/gui/controls.hpp"

#include "core/numbers.hpp"
#include "frontend/debugger/core/reports.hpp"
#include "frontend/terminal/wording.hpp"

#include <SDL_events.h>
#include <algorithm>
#include <fmt/core.h>
#include <utility>

namespace minuend::debug {

namespace {

struct Control {
    const char* label;
    std::string_view command;
    SDL_Scancode key;
    bool with_shift;
    const char* key_name;
};

constexpr Control control_table[] = {
    {"<< Run back", "reverse-continue", SDL_SCANCODE_F5, true, "Shift+F5"},
    {"< Step", "reverse-step", SDL_SCANCODE_F7, true, "Shift+F7"},
    {"< Clock", "reverse-clock", SDL_SCANCODE_F6, true, "Shift+F6"},
    {"Clock >", "clock", SDL_SCANCODE_F6, false, "F6"},
    {"Step >", "step", SDL_SCANCODE_F7, false, "F7"},
    {"Line >", "next", SDL_SCANCODE_F8, false, "F8"},
    {"Run >>", "continue", SDL_SCANCODE_F5, false, "F5"},
};

const Control* control_for(const SDL_Event& event) {
    const bool with_shift = (event.key.keysym.mod & KMOD_SHIFT) != 0;
    const Control* found = std::ranges::find_if(control_table, [&](const Control& control) {
        return control.key == event.key.keysym.scancode && control.with_shift == with_shift;
    });
    return found == std::end(control_table) ? nullptr : found;
}

} // namespace

/// Any control pauses a run. During a seek, a step command is queued instead, so that it starts from the
/// seek's target.
void Controls::perform(std::string_view command) const {
    Shell& shell = context_.driver.shell();
    const Debugger& debugger = shell.debugger();
    if (debugger.is_running_forwards() || (debugger.is_active() && command.ends_with("continue"))) {
        shell.interrupt("paused");
    } else {
        shell.enter(command);
    }
}

bool Controls::has_key(const SDL_Event& event) {
    return control_for(event) != nullptr;
}

bool Controls::press(const SDL_Event& event) {
    const Control* control = control_for(event);
    if (control != nullptr && (event.key.repeat == 0 || control->key != SDL_SCANCODE_F5)) {
        perform(control->command);
    }
    return control != nullptr;
}

void Controls::draw() {
    for (const Control& control : control_table) {
        const bool pauses = control.command == "continue" && context_.debugger().is_active();
        if (ImGui::Button(
                fmt::format("{}###{}", pauses ? "Pause " : control.label, control.command).c_str())) {
            perform(control.command);
        }
        if (ImGui::IsItemHovered()) {
            ImGui::SetTooltip("%s: %s", control.key_name,
                              std::string(find_shell_command(control.command).help).c_str());
        }
        ImGui::SameLine();
    }
    draw_speed();
    ImGui::SameLine();
    const Stop stop = context_.debugger().last_stop();
    draw_text(stop == Stop::limit || stop == Stop::resting ? time_text(context_.debugger())
              : stop == Stop::waiting                      ? "waiting for input"
                                      : fmt::format("{}: {}", name_of(stop), time_text(context_.debugger())),
              stop == Stop::fault ? colour::breakpoint : colour::text);
    draw_timeline();
}

Debugger::Progress Controls::advance() {
    const auto now = std::chrono::steady_clock::now();
    const std::chrono::duration<double> elapsed = now - std::exchange(credited_, now);
    if (speed_ >= full_speed || !context_.debugger().is_running_forwards()) {
        credit_ = 1; // A run makes its first step at once.
        return context_.driver.advance();
    }
    // The cap prevents a burst after a pause.
    credit_ =
        std::min(std::max(credit_, 0.0) + elapsed.count() * steps_per_second(), 1 + steps_per_second() / 8);
    if (credit_ < 1) {
        return Debugger::Progress::resting;
    }
    const std::uint64_t before = context_.debugger().history().now();
    const Debugger::Progress progress = context_.driver.advance(static_cast<std::uint64_t>(credit_));
    credit_ -= static_cast<double>(context_.debugger().history().now() - before);
    return progress;
}

void Controls::draw_speed() {
    const std::string label =
        speed_ >= full_speed
            ? "full speed"
            : counted(static_cast<std::uint64_t>(steps_per_second()), context_.inspector().unit()) + "/s";
    ImGui::SetNextItemWidth(200);
    ImGui::SliderFloat("##speed", &speed_, 0, full_speed, label.c_str(),
                       ImGuiSliderFlags_NoInput | ImGuiSliderFlags_NoRoundToFormat);
}

void Controls::draw_timeline() {
    const History& history = context_.debugger().history();
    const std::uint64_t first = history.start();
    const std::uint64_t last = history.present();
    std::uint64_t step = dragged_to_.value_or(history.now());
    ImGui::SetNextItemWidth(-1);
    const std::string label = fmt::format("history: {} to {}", with_commas(first), with_commas(last));
    if (ImGui::SliderScalar("##timeline", ImGuiDataType_U64, &step, &first, &last, label.c_str(),
                            ImGuiSliderFlags_NoInput | ImGuiSliderFlags_NoRoundToFormat)) {
        dragged_to_ = step;
    }
    was_dragged_ = was_dragged_ || dragged_to_;
    follow_timeline(ImGui::IsItemActive());
}

void Controls::follow_timeline(bool is_held) {
    Shell& shell = context_.driver.shell();
    if (dragged_to_ && shell.debugger().is_running_forwards()) {
        shell.interrupt("paused");
    }
    if (was_dragged_ && !is_held) {
        shell.enter(dragged_to_ ? fmt::format("goto {}", *dragged_to_) : "where");
        was_dragged_ = false;
        dragged_to_.reset();
    } else if (dragged_to_ && !shell.is_busy()) {
        shell.seek_silently(*dragged_to_);
        dragged_to_.reset();
    }
}

} // namespace minuend::debug
