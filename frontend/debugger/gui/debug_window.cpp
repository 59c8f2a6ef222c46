#include "frontend/debugger/gui/debug_window.hpp"

#include "core/cpu_time.hpp"
#include "core/error.hpp"
#include "frontend/debugger/core/reports.hpp"
#include "frontend/debugger/gui/gui.hpp"
#include "frontend/debugger/gui/layout.hpp"
#include "frontend/terminal/wording.hpp"
#include "frontend/window/live_window.hpp"

#include <SDL.h>
#include <algorithm>
#include <fmt/core.h>
#include <utility>

namespace minuend::debug {

namespace {

using FrameClock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds frame_time{16};
constexpr std::chrono::milliseconds idle_time{200};
/// ImGui takes a few frames to settle after an event.
constexpr int settling_frames = 4;
/// Queued input waits for a command until that has used this much CPU time. So a key typed ahead has the same
/// effect however busy the host is.
constexpr std::chrono::milliseconds typeahead_limit{100};

bool is_input(const SDL_Event& event) {
    return event.type == SDL_WINDOWEVENT || (event.type >= SDL_KEYDOWN && event.type <= SDL_MOUSEWHEEL);
}

/// The window's event loop. Input is queued, and dispatched in order to the controls, the widgets or the
/// guest.
class DebugWindow : public Overlay {
public:
    DebugWindow(Window& window, Driver& driver, bool may_resume)
        : window_(window), driver_(driver), shell_(driver.shell()), gui_(window), layout_(window, driver),
          may_resume_(may_resume), has_keyboard_(may_resume) {
        window.set_overlay(this);
        driver.set_output([this](std::string_view text) { layout_.console().append(text); });
    }
    DebugWindow(const DebugWindow&) = delete;
    DebugWindow& operator=(const DebugWindow&) = delete;
    ~DebugWindow() override {
        driver_.set_output(nullptr);
        window_.set_overlay(nullptr);
    }

    WindowExit run(const std::function<bool()>& should_close) {
        shell_.show_position();
        while (!exit_ && !shell_.has_quit() && !should_close()) {
            const FrameClock::time_point frame_end =
                FrameClock::now() + std::max<FrameClock::duration>(frame_time, 2 * paint_time_);
            const bool is_active = shell_.is_busy() || !input_.empty() || frames_due_ > 0;
            handle_window_events(window_.events(is_active ? std::chrono::milliseconds(0) : idle_time));
            dispatch_input();
            work_until(frame_end);
            if (frames_due_ > 0 || window_.needs_paint()) {
                paint();
            }
        }
        // Input after F10 goes to the guest, as does the release of any key that it sees as held.
        for (const SDL_Event& event : input_) {
            handle_window_events(window_.translate(event));
        }
        return exit_.value_or(WindowExit::closed);
    }

    void take(const SDL_Event& event) override {
        // Drop auto-repeats while busy, or they would keep stepping after the key is released.
        const bool is_early_repeat = event.type == SDL_KEYDOWN && event.key.repeat != 0 &&
                                     Controls::has_key(event) && (shell_.is_busy() || !input_.empty());
        if (is_input(event) && !is_early_repeat) {
            input_.push_back(event);
        }
    }

    void draw() override {
        gui_.draw([this] { layout_.draw(); });
        if (std::exchange(wants_screenshot_, false)) {
            save_screenshot();
        }
    }

private:
    void dispatch_input() {
        for (; !input_.empty() && !exit_; input_.pop_front()) {
            frames_due_ = settling_frames;
            if ((shell_.is_busy() && work_done_ < typeahead_limit) || !dispatch(input_.front())) {
                return;
            }
        }
    }

    /// False if the event has to wait for a frame.
    bool dispatch(const SDL_Event& event) {
        if (!gui_.is_ready_for(event)) {
            return false;
        }
        if (event.type == SDL_KEYDOWN && press(event)) {
            return true;
        }
        const bool is_for_guest = is_from_keyboard(event) && shell_.debugger().is_running_forwards();
        if (is_for_guest || event.type == SDL_KEYUP || event.type == SDL_WINDOWEVENT) {
            handle_window_events(window_.translate(event));
        } else if (is_from_keyboard(event) && !find_text_field()) {
            return false;
        }
        if (!is_for_guest) {
            gui_.send(event);
        }
        return true;
    }

    /// Focuses the console unless another field has the focus. False until the focus has arrived.
    bool find_text_field() {
        if (gui_.has_text_field() || ++frames_without_field_ > settling_frames) {
            frames_without_field_ = 0;
            return true;
        }
        layout_.console().request_focus();
        return false;
    }

    bool press(const SDL_Event& event) {
        const SDL_Scancode key = event.key.keysym.scancode;
        if (may_resume_ && window_.is_hotkey(event, WindowEvent::Kind::debug)) {
            exit_ = WindowExit::resumed;
            return true;
        }
        wants_screenshot_ |= key == SDL_SCANCODE_F12 && event.key.repeat == 0;
        return layout_.controls().press(event) || key == SDL_SCANCODE_F10 || key == SDL_SCANCODE_F12;
    }

    /// As in a run, a guest with a screen reads text until it draws, and keys from then on.
    void handle_window_events(const std::vector<WindowEvent>& events) {
        Session& session = driver_.session();
        const bool is_live = session.replay() == nullptr;
        for (const WindowEvent& event : events) {
            if (event.kind == WindowEvent::Kind::close) {
                exit_ = WindowExit::closed;
            }
            if (is_live && has_keyboard_) {
                session.live().deliver(event);
            } else if (is_live && event.kind == WindowEvent::Kind::text && !session.is_recording()) {
                shell_.debugger().offer_input(event.text);
            }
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
        offer_keyboard();
        for (bool first = true; shell_.is_busy() && (first || FrameClock::now() < end); first = false) {
            frames_due_ = settling_frames;
            if (shell_.debugger().last_stop() == Stop::waiting) {
                work_done_ = {}; // Handling the input counts as a new command.
            }
            const std::chrono::nanoseconds start = thread_cpu_time();
            const Debugger::Progress progress = layout_.controls().advance();
            work_done_ += thread_cpu_time() - start;
            if (progress == Debugger::Progress::waiting || progress == Debugger::Progress::resting) {
                work_done_ = typeahead_limit;
                driver_.wait(frame_time / 4);
            }
        }
        if (!shell_.is_busy()) {
            work_done_ = {};
        }
    }

    void paint() {
        const FrameClock::time_point start = FrameClock::now();
        frames_due_ = std::max(0, frames_due_ - 1);
        window_.paint();
        paint_time_ = FrameClock::now() - start;
        Debugger& debugger = shell_.debugger();
        const char* activity = debugger.last_stop() == Stop::waiting ? "waiting for input" : "running";
        const std::string title =
            fmt::format("Minuend debugger - {} - {}", file_name_of(driver_.session().boot().program.name),
                        debugger.is_active() ? activity : time_text(debugger));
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
            shell_.print(fmt::format("saved the window as {}\n", save_numbered_screenshot(picture)));
        } catch (const Error& error) {
            shell_.print(fmt::format("error: {}\n", error.what()));
        }
    }

    Window& window_;
    Driver& driver_;
    Shell& shell_;
    Gui gui_;
    PanelLayout layout_;
    bool may_resume_;
    bool has_keyboard_; ///< the session's host takes the guest's keys from this window

    std::deque<SDL_Event> input_;
    std::chrono::nanoseconds work_done_{}; ///< since the shell was last idle or the guest waited
    int frames_without_field_ = 0;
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
