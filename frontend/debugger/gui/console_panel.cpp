#include "frontend/debugger/gui/console_panel.hpp"

#include <algorithm>

namespace minuend::debug {

namespace {

void replace_line(ImGuiInputTextCallbackData& field, const std::string& text) {
    field.DeleteChars(0, field.BufTextLen);
    field.InsertChars(0, text.c_str());
}

} // namespace

void ConsolePanel::append(std::string_view text) {
    constexpr std::size_t kept_bytes = 1 << 17;
    log_ += text;
    if (log_.size() > 2 * kept_bytes) {
        log_.erase(0, log_.size() - kept_bytes);
    }
}

void ConsolePanel::prefill(std::string text) {
    prefill_ = std::move(text);
    request_focus();
}

void ConsolePanel::draw() {
    ImGui::BeginChild("log", {0, -ImGui::GetFrameHeightWithSpacing()}, false,
                      ImGuiWindowFlags_HorizontalScrollbar);
    draw_log(log_);
    ImGui::EndChild();
    if (shell_.debugger().is_running_forwards()) {
        ImGui::AlignTextToFramePadding();
        draw_text("Running: the keyboard is the guest's. F5 pauses.", colour::faint);
        request_focus();
    } else {
        draw_command_line();
    }
}

void ConsolePanel::draw_command_line() {
    // Moving the focus during a click would cancel the click.
    if (wants_focus_ && !ImGui::IsAnyMouseDown()) {
        ImGui::SetWindowFocus(); // Dear ImGui 1.90.1 focuses only fields of the focused window.
        ImGui::SetKeyboardFocusHere();
    }
    const auto callback = [](ImGuiInputTextCallbackData* field) {
        static_cast<ConsolePanel*>(field->UserData)->edit(*field);
        return 0;
    };
    ImGui::SetNextItemWidth(-1);
    if (ImGui::InputTextWithHint("##command", "a command; 'help' lists them", line_.data(), line_.size(),
                                 ImGuiInputTextFlags_EnterReturnsTrue |
                                     ImGuiInputTextFlags_CallbackCompletion |
                                     ImGuiInputTextFlags_CallbackHistory | ImGuiInputTextFlags_CallbackAlways,
                                 callback, this)) {
        submit();
    } else if (ImGui::IsItemActive()) {
        // The request is repeated until it succeeds, as a newly shown panel cancels it.
        wants_focus_ = false;
    }
}

void ConsolePanel::submit() {
    const std::string line = line_.data();
    line_ = {};
    if (!line.empty() && (history_.empty() || history_.back() != line)) {
        history_.push_back(line);
    }
    recalled_ = history_.size();
    append("> " + line + '\n');
    shell_.enter(line);
    request_focus();
}

void ConsolePanel::edit(ImGuiInputTextCallbackData& field) {
    if (field.EventFlag == ImGuiInputTextFlags_CallbackCompletion) {
        const Completion completion = shell_.complete({field.Buf, static_cast<std::size_t>(field.CursorPos)});
        field.InsertChars(field.CursorPos, completion.addition.c_str());
        append(completion.choices);
    } else if (field.EventFlag == ImGuiInputTextFlags_CallbackHistory) {
        recalled_ = field.EventKey == ImGuiKey_UpArrow ? std::max<std::size_t>(recalled_, 1) - 1
                                                       : std::min(recalled_ + 1, history_.size());
        replace_line(field, recalled_ < history_.size() ? history_[recalled_] : "");
    } else if (prefill_) {
        replace_line(field, *prefill_);
        prefill_.reset();
    }
}

} // namespace minuend::debug
