#include "frontend/run/run_window.hpp"

#include "core/error.hpp"
#include "core/text/unicode.hpp"
#include "frontend/cli/failures.hpp"
#include "frontend/terminal/status_line.hpp"
#include "frontend/terminal/wording.hpp"
#include "frontend/window/hotkeys.hpp"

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

RunWindow::RunWindow(Session& session, Pacer& pacer, RunOptions options, const std::string& snapshot_path,
                     RunExtensionList extensions)
    : session_(session), pacer_(pacer), options_(std::move(options)), slots_(session, snapshot_path),
      extensions_(extensions), may_open_(!options_.headless && session.machine().display() != nullptr) {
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
    const bool function_keys = !session_.live().has_keyboard();
    try {
        window_.emplace(WindowOptions{.title = title_of(session_),
                                      .width = first.width,
                                      .height = first.height,
                                      .full_screen = options_.full_screen,
                                      .hotkeys = !options_.no_hotkeys,
                                      .function_keys = function_keys,
                                      .scales_to_fit = options_.scale == "fit",
                                      .help = options_.no_hotkeys ? "" : hotkey_help(function_keys)});
    } catch (const Error& error) {
        if (!options_.quiet) {
            note(fmt::format("{}; running headless (--screenshot FILE saves the screen)", error.what()));
        }
        note_unseen_shell();
        return;
    }
    session_.live().attach_window();
    is_dirty_ = true;
    opened_ = last_title_ = Clock::now();
    instructions_at_title_ = session_.machine().counters().instructions;
}

void RunWindow::note_unseen_shell() const {
    if (!may_open_ && !window_ && !options_.quiet && session_.live().console() == GuestConsole::screen) {
        note("this kernel has its shell on the screen (console=tty0), and prints only its early boot log "
             "here; "
             "to see the shell, run it on a display without --headless, or add --screenshot FILE");
    }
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
        const bool is_typing = event.kind == WindowEvent::Kind::key || event.kind == WindowEvent::Kind::text;
        // A failed hotkey is reported, and the run continues.
        try {
            wakes_guest |= is_typing ? handle_typing(event) : handle_hotkey(event);
        } catch (const Error& error) {
            notify(error.what());
        }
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

void RunWindow::notify(const std::string& text) {
    window_ ? window_->notify(text) : note(text);
}

bool RunWindow::handle_typing(const WindowEvent& event) {
    if (slots_.is_asking()) {
        const std::string reply = lower_case(event.text);
        if (reply == "y" || reply == "n" || reply == "\x1b") {
            answer(reply == "y");
            return true;
        }
        if (event.key >= 0) {
            withheld_keys_.insert(event.key);
            return false;
        }
    }
    const bool is_withheld = event.key < 0 && withheld_keys_.erase(-event.key) != 0;
    if (!is_withheld && session_.replay() == nullptr) {
        session_.live().deliver(event);
    }
    return session_.live().is_listening();
}

bool RunWindow::handle_hotkey(const WindowEvent& event) {
    using Kind = WindowEvent::Kind;
    if (slots_.is_asking()) {
        answer(false);
    }
    next_title_ = {};
    switch (event.kind) {
    case Kind::close: closed_ = true; break;
    case Kind::pause:
        paused_ = !paused_;
        notify(paused_ ? "paused" : "running");
        break;
    case Kind::speed:
        pacer_.toggle();
        notify("running at " + pacer_.describe());
        break;
    case Kind::screenshot:
        notify("saved the screen as " + save_numbered_screenshot(session_.screenshot()));
        break;
    case Kind::slot: notify(slots_.select(event.key)); break;
    case Kind::save: notify(slots_.save()); break;
    case Kind::restore: {
        const std::string text = slots_.restore();
        if (slots_.is_asking()) {
            note(text);
            window_->set_question(text);
            return false;
        }
        notify(text);
        mark_dirty();
        return true;
    }
    case Kind::paste:
        if (session_.replay() != nullptr) {
            throw Error("cannot paste into a replay");
        }
        notify(session_.live().paste(event.text));
        return true;
    case Kind::debug: debug(); return true;
    default: break;
    }
    return false;
}

void RunWindow::answer(bool yes) {
    window_->set_question({});
    mark_dirty();
    next_title_ = {};
    notify(slots_.answer(yes));
}

void RunWindow::debug() {
    mark_dirty();
    for (const auto& extension : extensions_) {
        Failures failures;
        failures.attempt([&] {
            window_->run_on_window_thread([&](Window& window) { closed_ |= !extension->debug(window); });
        });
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
    const std::string state = finished_ ? "stopped" : is_paused() ? "paused" : speed_;
    const std::string pace = pacer_.is_pacing() ? "at " + pacer_.describe() : "";
    for (const std::string& part : {state, pace, status_of(extensions_)}) {
        title += part.empty() ? "" : " - " + part;
    }
    window_->set_title(title);
}

} // namespace minuend
