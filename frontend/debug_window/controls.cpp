#include "frontend/debug_window/controls.hpp"

#include "core/numbers.hpp"
#include "frontend/debugger/reports.hpp"

#include <SDL_events.h>
#include <algorithm>
#include <cmath>
#include <fmt/core.h>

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

} // namespace

/// Any control pauses a machine that is moving.
void Controls::perform(std::string_view command) const {
    Shell& shell = desk_.driver.shell();
    if (shell.debugger().is_moving()) {
        shell.interrupt("paused");
    } else {
        shell.enter(command);
    }
}

bool Controls::press(const SDL_Event& event) {
    const bool with_shift = (event.key.keysym.mod & KMOD_SHIFT) != 0;
    for (const Control& control : control_table) {
        if (control.key == event.key.keysym.scancode && control.with_shift == with_shift) {
            if (event.key.repeat == 0 || control.key != SDL_SCANCODE_F5) {
                perform(control.command);
            }
            return true;
        }
    }
    return false;
}

void Controls::draw() {
    for (const Control& control : control_table) {
        const bool pauses = control.command == "continue" && desk_.debugger().is_moving();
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
    const Stop stop = desk_.debugger().last_stop();
    draw_text(stop == Stop::limit || stop == Stop::resting ? moment_text(desk_.debugger())
              : stop == Stop::waiting                      ? "waiting for input"
                                      : fmt::format("{}: {}", name_of(stop), moment_text(desk_.debugger())),
              stop == Stop::fault ? colour::breakpoint : colour::text);
    draw_timeline();
}

void Controls::draw_speed() {
    const std::string label = speed_ >= full_speed
                                  ? "full speed"
                                  : fmt::format("{} {}s/s", with_commas(std::llround(std::pow(10, speed_))),
                                                desk_.inspector().unit());
    ImGui::SetNextItemWidth(200);
    ImGui::SliderFloat("##speed", &speed_, 0, full_speed, label.c_str(),
                       ImGuiSliderFlags_NoInput | ImGuiSliderFlags_NoRoundToFormat);
}

void Controls::draw_timeline() {
    const History& history = desk_.debugger().history();
    const std::uint64_t first = history.start();
    const std::uint64_t last = history.present();
    std::uint64_t step = dragged_to_.value_or(history.now());
    ImGui::SetNextItemWidth(-1);
    const std::string label = fmt::format("history: {} to {}", with_commas(first), with_commas(last));
    if (ImGui::SliderScalar("##timeline", ImGuiDataType_U64, &step, &first, &last, label.c_str(),
                            ImGuiSliderFlags_NoInput | ImGuiSliderFlags_NoRoundToFormat)) {
        dragged_to_ = step;
    }
    if (dragged_to_ && desk_.debugger().is_running_forwards()) {
        desk_.driver.shell().interrupt("paused");
    }
    if (dragged_to_ && !desk_.driver.shell().is_busy()) {
        if (*dragged_to_ != history.now()) {
            desk_.driver.shell().enter(fmt::format("goto {}", *dragged_to_));
        }
        dragged_to_.reset();
    }
}

std::uint64_t Controls::allowance() {
    const auto now = std::chrono::steady_clock::now();
    const double elapsed = std::chrono::duration<double>(now - credited_).count();
    credited_ = now;
    if (speed_ >= full_speed) {
        credit_ = 0;
        return unlimited;
    }
    // Time in which the machine stood still is not made up for.
    const double rate = std::pow(10, speed_);
    credit_ = std::min(std::max(credit_, 0.0) + elapsed * rate, 1 + rate / 8);
    return static_cast<std::uint64_t>(credit_);
}

} // namespace minuend::debug
