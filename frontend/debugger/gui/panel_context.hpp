#pragma once

#include "frontend/debugger/core/driver.hpp"
#include "frontend/window/window.hpp"

#include <imgui.h>
#include <unordered_map>

namespace minuend::debug {

namespace colour {
inline constexpr ImU32 text = IM_COL32(222, 226, 232, 255);
inline constexpr ImU32 faint = IM_COL32(112, 120, 134, 255);
inline constexpr ImU32 name = IM_COL32(128, 190, 255, 255);
inline constexpr ImU32 cell = IM_COL32(31, 35, 44, 255);
inline constexpr ImU32 current = IM_COL32(36, 110, 72, 255);
inline constexpr ImU32 written = IM_COL32(214, 120, 24, 255);
inline constexpr ImU32 breakpoint = IM_COL32(236, 72, 72, 255);
inline constexpr ImU32 mark = IM_COL32(255, 232, 96, 255);

/// From `from` at 0 to `to` at 1.
ImU32 blend(ImU32 from, ImU32 to, float share);
} // namespace colour

/// Tracks which visible words were recently written, for a highlight that fades as the machine runs.
class RecentWrites {
public:
    void start_frame(Debugger& debugger);
    /// 1 for a word that was just written, falling to 0.
    float highlight(Address address, Word word);

private:
    struct Entry {
        Word word = 0;
        std::uint64_t seen = 0;
        std::uint64_t written = 0; ///< 0 for never
    };

    std::unordered_map<Address, Entry> entries_;
    std::uint64_t generation_ = 1; ///< counts the frames in which the machine had run
    std::uint64_t cycles_ = 0;
};

/// The state and drawing helpers that the panels share.
struct PanelContext {
    Window& window;
    Driver& driver;
    RecentWrites writes;
    std::optional<Address> clicked_word; ///< set by a panel to open this word's menu

    Debugger& debugger() const { return driver.shell().debugger(); }
    Inspector& inspector() const { return driver.shell().inspector(); }
    Machine& machine() const { return inspector().machine(); }

    /// Adds a breakpoint of this kind, or removes the one that is there.
    void toggle_breakpoint(Breakpoint::Kind kind, const CodeLocation& place) const;
    /// Draws a word's box with its highlight and breakpoint mark, and handles hovering and clicks.
    void draw_word(Address address, ImVec2 corner, ImVec2 size, const std::string& text, ImU32 background,
                   float text_scale = 1);
};

/// A view of the machine's memory or world, with state between frames.
class Panel {
public:
    virtual ~Panel() = default;
    /// Fills the ImGui window that is current.
    virtual void draw() = 0;
};

std::unique_ptr<Panel> make_memory_panel(PanelContext& context);
/// `shown` and `top` keep the position from one frame to the next.
void draw_source(PanelContext& context, Location& shown);
void draw_disassembly(PanelContext& context, Address& top);
void draw_registers(PanelContext& context);
void draw_breakpoints(PanelContext& context);
void draw_transcripts(PanelContext& context);

// The machine-specific views. Each returns null for a machine that it does not suit.
std::unique_ptr<Panel> make_world_view(PanelContext& context);
std::unique_ptr<Panel> make_grid_view(PanelContext& context);
std::unique_ptr<Panel> make_screen_view(PanelContext& context);
std::unique_ptr<Panel> make_table_view(PanelContext& context);

/// The width that a word needs in decimal.
float word_box_width(const BusShape& shape);
void draw_text(std::string_view text, ImU32 text_colour = colour::text);
/// Draws the end of a long text, and follows it unless the user has scrolled up.
void draw_log(std::string_view text);

} // namespace minuend::debug
