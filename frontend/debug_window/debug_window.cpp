#include "frontend/debug_window/debug_window.hpp"

#include "core/error.hpp"
#include "frontend/debug_window/workbench.hpp"
#include "frontend/debugger/reports.hpp"
#include "frontend/window/live_window.hpp"

#include <SDL.h>
#include <algorithm>
#include <fmt/core.h>
#include <imgui_impl_sdl.h>
#include <imgui_impl_sdlrenderer.h>
#include <utility>

namespace minuend::debug {

namespace {

using FrameClock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds frame_time{16};
constexpr std::chrono::milliseconds idle_time{200};
/// ImGui takes a few frames to settle after an event.
constexpr int settling_frames = 4;

/// Dear ImGui on a window, for as long as this lives.
class Gui {
public:
    explicit Gui(Window& window) : window_(window) {
        ImGui::CreateContext();
        ImGui::GetIO().IniFilename = nullptr;
        set_style();
        ImGui_ImplSDL2_InitForSDLRenderer(window.handle());
        ImGui_ImplSDLRenderer_Init(window.renderer());
        SDL_GetWindowSize(window.handle(), &old_width_, &old_height_);
        SDL_Rect desktop{0, 0, 1280, 800};
        SDL_GetDisplayUsableBounds(std::max(0, SDL_GetWindowDisplayIndex(window.handle())), &desktop);
        resize(std::max(old_width_, std::min(1280, desktop.w)),
               std::max(old_height_, std::min(800, desktop.h)));
    }
    Gui(const Gui&) = delete;
    Gui& operator=(const Gui&) = delete;
    ~Gui() {
        resize(old_width_, old_height_);
        ImGui_ImplSDLRenderer_Shutdown();
        ImGui_ImplSDL2_Shutdown();
        ImGui::DestroyContext();
    }

private:
    void resize(int width, int height) const {
        SDL_SetWindowSize(window_.handle(), width, height);
        SDL_SetWindowPosition(window_.handle(), SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED);
    }

    /// Opaque and square, as that is what a renderer with no graphics device draws quickly.
    static void set_style() {
        ImGuiStyle& style = ImGui::GetStyle();
        style.AntiAliasedLines = style.AntiAliasedFill = false;
        style.ScrollbarRounding = style.TabRounding = 0;
        style.ItemSpacing = {8, 3};
        style.FramePadding = {6, 4};
        style.WindowPadding = {8, 6};
        style.Colors[ImGuiCol_Text] = ImColor(colour::text);
        style.Colors[ImGuiCol_WindowBg] = style.Colors[ImGuiCol_PopupBg] = ImColor(20, 22, 28);
        style.Colors[ImGuiCol_FrameBg] = ImColor(34, 42, 58);
        style.Colors[ImGuiCol_Button] = ImColor(46, 66, 104);
        style.Colors[ImGuiCol_Border] = ImColor(48, 52, 64);
    }

    Window& window_;
    int old_width_ = 0;
    int old_height_ = 0;
};

class DebugWindow : public Overlay {
public:
    DebugWindow(Window& window, Driver& driver, bool may_resume)
        : window_(window), driver_(driver), shell_(driver.shell()), gui_(window), workbench_(window, driver),
          may_resume_(may_resume), has_keyboard_(may_resume) {
        window.set_overlay(this);
        driver.speak_through([this](std::string_view text) { workbench_.console().append(text); });
    }
    DebugWindow(const DebugWindow&) = delete;
    DebugWindow& operator=(const DebugWindow&) = delete;
    ~DebugWindow() override {
        driver_.speak_through(nullptr);
        window_.set_overlay(nullptr);
    }

    WindowExit run(const std::function<bool()>& should_close) {
        shell_.show_position();
        while (!exit_ && !shell_.has_quit() && !should_close()) {
            const FrameClock::time_point frame_end =
                FrameClock::now() + std::max<FrameClock::duration>(frame_time, 2 * paint_time_);
            const bool is_active = shell_.is_busy() || !typed_.empty() || frames_due_ > 0;
            for (const WindowEvent& event :
                 window_.events(is_active ? std::chrono::milliseconds(0) : idle_time)) {
                act_on(event);
            }
            work_until(frame_end);
            if (!typed_.empty() || frames_due_ > 0 || window_.needs_paint()) {
                paint();
            }
        }
        return exit_.value_or(WindowExit::closed);
    }

    bool hides_picture() const override { return true; }

    bool handle(const SDL_Event& event) override {
        frames_due_ = settling_frames;
        const bool is_key = event.type == SDL_KEYDOWN || event.type == SDL_KEYUP;
        if (event.type == SDL_KEYDOWN && press(event)) {
            return true;
        }
        if (!is_key && event.type != SDL_TEXTINPUT) {
            ImGui_ImplSDL2_ProcessEvent(&event);
            return true;
        }
        const bool is_for_guest = shell_.debugger().is_running_forwards();
        if (!is_for_guest || event.type == SDL_KEYUP) {
            typed_.push_back(event);
        }
        return !is_for_guest;
    }

    void draw() override {
        feed_typing();
        ImGui_ImplSDLRenderer_NewFrame();
        ImGui_ImplSDL2_NewFrame();
        ImGui::NewFrame();
        workbench_.draw();
        ImGui::Render();
        ImGui_ImplSDLRenderer_RenderDrawData(ImGui::GetDrawData());
        if (std::exchange(wants_screenshot_, false)) {
            save_screenshot();
        }
    }

private:
    bool press(const SDL_Event& event) {
        const SDL_Scancode key = event.key.keysym.scancode;
        if (key == SDL_SCANCODE_F10 && may_resume_ && event.key.repeat == 0) {
            exit_ = WindowExit::resumed;
        }
        wants_screenshot_ |= key == SDL_SCANCODE_F12;
        return workbench_.controls().press(event) || key == SDL_SCANCODE_F10 || key == SDL_SCANCODE_F12;
    }

    /// ImGui sees only how the keys stand at each frame, so it gets at most one editing key in each, and
    /// none until a field is ready for it.
    void feed_typing() {
        for (; !typed_.empty(); typed_.pop_front()) {
            const SDL_Event event = typed_.front();
            if (event.type != SDL_KEYUP && (!ImGui::GetIO().WantTextInput || !ImGui::IsAnyItemActive())) {
                if (!shell_.debugger().is_running_forwards()) {
                    workbench_.console().take_keyboard();
                }
                return;
            }
            ImGui_ImplSDL2_ProcessEvent(&event);
            const SDL_Keysym& key = event.key.keysym;
            if (event.type != SDL_TEXTINPUT &&
                (key.sym < ' ' || key.sym > '~' || (key.mod & KMOD_CTRL) != 0)) {
                typed_.pop_front();
                return;
            }
        }
    }

    /// As in a run, a guest with a screen reads text until it draws, and keys from then on.
    void act_on(const WindowEvent& event) {
        if (event.kind == WindowEvent::Kind::close) {
            exit_ = WindowExit::closed;
        }
        Session& session = driver_.session();
        if (session.replay() != nullptr) {
            return;
        }
        if (has_keyboard_) {
            session.live().deliver(event);
        } else if (event.kind == WindowEvent::Kind::text && !session.is_recording()) {
            shell_.debugger().offer_input(event.text);
        }
    }

    void offer_keyboard() {
        const Device* display = shell_.inspector().machine().display();
        LiveHost& live = driver_.session().live();
        if (!has_keyboard_ && (display == nullptr || live.wants_keyboard() || display->has_drawn())) {
            has_keyboard_ = true;
            live.attach_window();
        }
    }

    void work_until(FrameClock::time_point end) {
        const History& history = shell_.debugger().history();
        offer_keyboard();
        for (bool first = true; shell_.is_busy() && (first || FrameClock::now() < end); first = false) {
            frames_due_ = settling_frames;
            const bool is_paced = shell_.debugger().is_running_forwards();
            const std::uint64_t allowance = is_paced ? workbench_.controls().allowance() : unlimited;
            const std::uint64_t before = history.now();
            const Debugger::Progress progress =
                allowance == 0 ? Debugger::Progress::resting : driver_.advance(allowance);
            workbench_.controls().spend(is_paced ? history.now() - before : 0);
            if (progress == Debugger::Progress::waiting || progress == Debugger::Progress::resting) {
                driver_.wait(frame_time / 4);
            }
        }
    }

    void paint() {
        const FrameClock::time_point start = FrameClock::now();
        frames_due_ = std::max(0, frames_due_ - 1);
        window_.paint();
        paint_time_ = FrameClock::now() - start;
        const std::string& path = driver_.session().boot().program.name;
        const std::string title =
            fmt::format("Minuend debugger - {} - {}", path.substr(path.rfind('/') + 1),
                        shell_.debugger().is_moving() ? "running" : moment_text(shell_.debugger()));
        if (title != title_) {
            window_.set_title(title_ = title);
        }
    }

    void save_screenshot() {
        int width = 0;
        int height = 0;
        SDL_GetRendererOutputSize(window_.renderer(), &width, &height);
        Picture picture{static_cast<std::uint32_t>(width), static_cast<std::uint32_t>(height)};
        picture.pixels.resize(std::size_t{picture.width} * picture.height);
        SDL_RenderReadPixels(window_.renderer(), nullptr, SDL_PIXELFORMAT_XRGB8888, picture.pixels.data(),
                             width * 4);
        std::ranges::for_each(picture.pixels, [](std::uint32_t& pixel) { pixel &= 0xFFFFFF; });
        try {
            shell_.say(fmt::format("saved the window as {}\n", save_numbered_screenshot(picture)));
        } catch (const Error& error) {
            shell_.say(fmt::format("error: {}\n", error.what()));
        }
    }

    Window& window_;
    Driver& driver_;
    Shell& shell_;
    Gui gui_;
    Workbench workbench_;
    bool may_resume_;
    bool has_keyboard_; ///< the session's host takes the guest's keys from this window

    std::deque<SDL_Event> typed_;
    int frames_due_ = settling_frames;
    FrameClock::duration paint_time_{};
    std::string title_;
    bool wants_screenshot_ = false;
    std::optional<WindowExit> exit_;
};

} // namespace

WindowExit run_debug_window(Window& window, Driver& driver, bool may_resume,
                            const std::function<bool()>& should_close) {
    return DebugWindow(window, driver, may_resume).run(should_close);
}

} // namespace minuend::debug
