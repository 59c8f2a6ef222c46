#include "frontend/run/run_window.hpp"

#include "core/error.hpp"
#include "frontend/cli/failures.hpp"
#include "frontend/terminal/status_line.hpp"
#include "frontend/terminal/wording.hpp"

#include <fmt/core.h>

namespace minuend {

namespace {

using namespace std::chrono_literals;

// has_drawn() reads the whole of a blank screen, so it is called only this often.
constexpr auto draw_check_period = 25ms;
constexpr auto draw_check_period_before_text = 2ms;
constexpr auto title_period = 500ms;

std::string title_of(const Session& session) {
    const std::string& path = session.boot().program.name;
    const Machine& machine = session.machine();
    return fmt::format("Minuend - {}{}{} ({})", file_name_of(path), path.empty() ? "" : " on ",
                       machine.description().name, machine.engine_name());
}

} // namespace

RunWindow::RunWindow(Session& session, RunOptions options, const std::string& snapshot_path,
                     RunExtensionList extensions)
    : session_(session), options_(options),
      snapshot_path_(snapshot_path.empty() ? "minuend.snapshot" : snapshot_path), extensions_(extensions),
      may_open_(!options.headless && session.machine().display() != nullptr) {
    if (may_open_ && !missing_display()) {
        session.live().expect_window([this] { return is_window_due(draw_check_period_before_text); });
    }
}

bool RunWindow::is_window_due(Clock::duration check_period) {
    if (!has_drawn_ && Clock::now() - last_draw_check_ >= check_period) {
        has_drawn_ = session_.machine().display()->has_drawn();
        last_draw_check_ = Clock::now();
        is_dirty_ = has_drawn_;
    }
    return has_drawn_ || session_.live().wants_keyboard();
}

void RunWindow::open() {
    may_open_ = false;
    session_.live().expect_window(nullptr);
    const Picture first = session_.screenshot();
    try {
        window_.emplace(WindowOptions{title_of(session_), first.width, first.height, options_.full_screen,
                                      !options_.no_hotkeys});
    } catch (const Error& error) {
        if (!options_.quiet) {
            note(fmt::format("{}; running headless (--screenshot FILE saves the screen)", error.what()));
        }
        return;
    }
    session_.live().attach_window();
    is_dirty_ = true;
    opened_ = last_title_ = Clock::now();
    instructions_at_title_ = session_.machine().counters().instructions;
}

bool RunWindow::update() {
    bool wakes_guest = false;
    if (may_open_ && (is_dirty_ || has_drawn_) && is_window_due(draw_check_period)) {
        open();
        wakes_guest = true;
    }
    if (!window_) {
        return wakes_guest;
    }
    for (const WindowEvent& event : window_->events()) {
        wakes_guest |= handle(event);
    }
    if (is_dirty_ && window_->refresh(draw_)) {
        is_dirty_ = false;
    }
    if (Clock::now() >= next_title_) {
        update_title();
    }
    return wakes_guest;
}

RunWindow::Clock::time_point RunWindow::next_update() const {
    if (window_) {
        return is_dirty_ ? std::min(window_->next_frame(), next_title_) : next_title_;
    }
    return may_open_ && is_dirty_ ? last_draw_check_ + draw_check_period : Clock::time_point::max();
}

bool RunWindow::finish() {
    finished_ = true;
    next_title_ = {};
    const bool unseen = may_open_ && !missing_display() && is_window_due({}) && has_drawn_;
    if (unseen && options_.hold) {
        open();
    }
    if (window_) {
        window_->show(draw_);
    }
    if ((unseen || (window_ && Clock::now() - opened_ < 1s)) && !options_.hold && !options_.quiet) {
        note("the machine stopped soon after it drew; --hold keeps the window open");
    }
    return window_ && options_.hold;
}

bool RunWindow::handle(const WindowEvent& event) {
    if (event.kind == WindowEvent::Kind::key || event.kind == WindowEvent::Kind::text) {
        if (session_.replay() == nullptr) {
            session_.live().deliver(event);
        }
        return session_.live().is_listening();
    }
    // A failed hotkey is reported, and the run continues.
    try {
        act_on_hotkey(event.kind);
    } catch (const Error& error) {
        notice_.post(error.what());
    }
    next_title_ = {};
    return event.kind == WindowEvent::Kind::restore || event.kind == WindowEvent::Kind::debug;
}

void RunWindow::act_on_hotkey(WindowEvent::Kind key) {
    switch (key) {
    case WindowEvent::Kind::close: closed_ = true; break;
    case WindowEvent::Kind::pause: paused_ = !paused_; break;
    case WindowEvent::Kind::screenshot:
        notice_.post("saved the screen as " + save_numbered_screenshot(session_.screenshot()));
        break;
    case WindowEvent::Kind::save:
        session_.save(snapshot_path_);
        notice_.post("saved " + snapshot_path_);
        break;
    case WindowEvent::Kind::restore:
        session_.restore(StoredSnapshot::open(snapshot_path_));
        notice_.post("restored " + snapshot_path_);
        mark_dirty();
        break;
    case WindowEvent::Kind::debug: debug(); break;
    default: break;
    }
}

void RunWindow::debug() {
    mark_dirty();
    for (const auto& extension : extensions_) {
        Failures failures;
        failures.attempt(
            [&] { window_->borrow([&](Window& window) { closed_ |= !extension->debug(window); }); });
        extension->end_debugging();
        failures.check();
    }
}

void RunWindow::update_title() {
    const Clock::time_point now = Clock::now();
    const std::uint64_t instructions = session_.machine().counters().instructions;
    const bool measurable = now - last_title_ >= title_period && instructions >= instructions_at_title_;
    if (measurable) {
        const double seconds = std::chrono::duration<double>(now - last_title_).count();
        speed_ = format_rate(static_cast<double>(instructions - instructions_at_title_) / seconds) +
                 " instructions/s";
    }
    last_title_ = now;
    next_title_ = now + title_period;
    instructions_at_title_ = instructions;

    std::string title = title_of(session_);
    const std::string state = finished_ ? "stopped" : paused_ ? "paused" : speed_;
    for (const std::string& part : {state, status_of(extensions_), notice_.text_or("")}) {
        title += part.empty() ? "" : " - " + part;
    }
    window_->set_title(title);
}

} // namespace minuend
