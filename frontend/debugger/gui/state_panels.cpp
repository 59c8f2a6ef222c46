#include "core/error.hpp"
#include "frontend/debugger/gui/panel_context.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::debug {

namespace {

/// A page of words from an address that is typed in, or reached with the wheel.
class MemoryPanel : public Panel {
public:
    explicit MemoryPanel(PanelContext& context) : context_(context) {}

    void draw() override {
        ImGui::SetNextItemWidth(-1);
        if (ImGui::InputTextWithHint("##place", "go to a symbol or an address", typed_.data(), typed_.size(),
                                     ImGuiInputTextFlags_EnterReturnsTrue)) {
            go_to_typed();
        }
        ImGui::BeginChild("words", {}, false,
                          ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse);
        draw_words();
        ImGui::EndChild();
    }

private:
    void go_to_typed() {
        try {
            Arguments arguments(context_.inspector(), typed_.data());
            const Address address = arguments.address();
            arguments.expect_end();
            top_ = address;
        } catch (const Error& error) {
            context_.driver.shell().print(fmt::format("error: {}\n", error.what()));
        }
    }

    void draw_words() {
        const Inspector& inspector = context_.inspector();
        const Bus& bus = context_.machine().bus();
        const BusShape& shape = bus.shape();
        const ImVec2 room = ImGui::GetContentRegionAvail();
        const ImVec2 origin = ImGui::GetCursorScreenPos();
        const float margin = ImGui::CalcTextSize("0").x * 11;
        const ImVec2 size(word_box_width(shape), ImGui::GetFontSize() + 3);
        const Address columns =
            std::bit_floor(static_cast<unsigned>(std::max(1.0F, (room.x - margin) / size.x)));
        const Address row_length = columns << shape.address_shift;
        if (const float wheel = ImGui::IsWindowHovered() ? ImGui::GetIO().MouseWheel : 0; wheel != 0) {
            const Address wanted = wheel > 0 ? top_ - std::min(top_, 2 * row_length) : top_ + 2 * row_length;
            top_ = bus.peek(wanted) ? wanted : top_;
        }
        Address address = top_;
        for (ImVec2 at = origin; at.y + size.y <= origin.y + room.y && bus.peek(address); at.y += size.y) {
            ImGui::GetWindowDrawList()->AddText({origin.x, at.y + 1}, colour::faint,
                                                inspector.address_text(address).c_str());
            at.x = origin.x + margin;
            for (Address column = 0; column < columns; ++column, at.x += size.x) {
                if (const std::optional<Word> word = bus.peek(address)) {
                    const std::string text = inspector.word_text(*word);
                    context_.draw_word(address, at, size,
                                       text.size() <= 12 ? text : text.substr(0, 10) + "..",
                                       address == inspector.pc() ? colour::current : colour::cell);
                }
                address += Address{1} << shape.address_shift;
            }
        }
    }

    PanelContext& context_;
    Address top_ = 0;
    std::array<char, 128> typed_{};
};

void draw_named_words(PanelContext& context) {
    const std::vector<Symbol> symbols = context.inspector().named_words();
    const float character = ImGui::CalcTextSize("0").x;
    const float room = ImGui::GetContentRegionAvail().x;
    const ImVec2 size(character * 12, ImGui::GetFontSize() + 2);
    const auto name_length = static_cast<std::size_t>(std::max(1.0F, (room - size.x) / character - 1));
    for (const Symbol& symbol : symbols) {
        const ImVec2 at = ImGui::GetCursorScreenPos();
        draw_text(symbol.name.substr(0, name_length), colour::name);
        const std::optional<Word> word = context.machine().bus().peek(symbol.address);
        if (word && ImGui::IsItemVisible()) {
            context.draw_word(symbol.address, {at.x + room - size.x, at.y}, size,
                              context.inspector().word_text(*word), colour::cell);
        }
    }
}

void draw_transcript(const char* title, std::string_view text, float height) {
    draw_text(title, colour::name);
    ImGui::BeginChild(title, {0, height}, false, ImGuiWindowFlags_HorizontalScrollbar);
    draw_log(text);
    ImGui::EndChild();
}

} // namespace

std::unique_ptr<Panel> make_memory_panel(PanelContext& context) {
    return std::make_unique<MemoryPanel>(context);
}

void draw_registers(PanelContext& context) {
    for (const Register& known : context.inspector().registers()) {
        std::string value = known.shown();
        draw_text(known.name, colour::name);
        ImGui::SameLine();
        if (ImGui::CalcTextSize(value.c_str()).x > ImGui::GetContentRegionAvail().x) {
            value = value.substr(0, value.find(" (")); // Drop the symbol to make it fit.
        }
        const float spare = ImGui::GetContentRegionAvail().x - ImGui::CalcTextSize(value.c_str()).x;
        ImGui::SetCursorPosX(ImGui::GetCursorPosX() + std::max(0.0F, spare));
        draw_text(value);
    }
    ImGui::Separator();
    draw_named_words(context);
}

void draw_breakpoints(PanelContext& context) {
    BreakpointSet& breakpoints = context.debugger().breakpoints();
    if (breakpoints.all().empty()) {
        draw_text("Click a line or a word to add one.", colour::faint);
    }
    std::optional<unsigned> removed;
    for (const Breakpoint& breakpoint : breakpoints.all()) {
        if (breakpoint.is_temporary) {
            continue;
        }
        ImGui::PushID(static_cast<int>(breakpoint.number));
        if (ImGui::Button("Delete")) {
            removed = breakpoint.number;
        }
        ImGui::SameLine();
        if (bool enabled = breakpoint.enabled;
            ImGui::Checkbox(breakpoints.describe(breakpoint).c_str(), &enabled)) {
            breakpoints.enable(breakpoint.number, enabled);
        }
        ImGui::PopID();
    }
    if (removed) {
        breakpoints.remove(*removed);
    }
}

void draw_transcripts(PanelContext& context) {
    const HistoryHost& host = context.debugger().history().host();
    draw_transcript("Input read", host.input().text(), ImGui::GetContentRegionAvail().y / 4);
    ImGui::Separator();
    draw_transcript("Output", host.output().text(), 0);
}

} // namespace minuend::debug
