#include "frontend/run/screen.hpp"

#include "core/error.hpp"
#include "frontend/cli/failures.hpp"
#include "frontend/terminal/status_line.hpp"
#include "frontend/terminal/wording.hpp"

#include <fmt/core.h>

namespace minuend {

namespace {

using namespace std::chrono_literals;

// Finding a screen blank means reading all of it, so it is looked at only this often.
constexpr auto look_period = 25ms;
constexpr auto look_period_before_text = 2ms;
constexpr auto title_period = 500ms;

std::string title_of(const Session& session) {
    const std::string& path = session.boot().program.name;
    const Machine& machine = session.machine();
    return fmt::format("Minuend - {}{}{} ({})", file_name_of(path), path.empty() ? "" : " on ",
                       machine.description().name, machine.engine_name());
}

} // namespace

Screen::Screen(Session& session, RunOptions options, std::string snapshot_path,
               const RunExtensions& extensions)
    : session_(session), options_(options), snapshot_path_(std::move(snapshot_path)), extensions_(extensions),
      may_open_(!options.headless && session.machine().display() != nullptr) {
    if (may_open_ && !missing_display()) {
        session.live().expect_window([this] { return is_window_due(look_period_before_text); });
    }
}

Screen::~Screen() {
    session_.live().expect_window(nullptr);
}

bool Screen::is_window_due(Clock::duration since_last_look) {
    if (!has_drawn_ && Clock::now() - last_look_ >= since_last_look) {
        has_drawn_ = session_.machine().display()->has_drawn();
        last_look_ = Clock::now();
        is_stale_ = has_drawn_;
    }
    return has_drawn_ || session_.live().wants_keyboard();
}

void Screen::open() {
    may_open_ = false;
    session_.live().expect_window(nullptr);
    Picture first;
    draw(first);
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
    is_stale_ = true;
    opened_ = last_title_ = Clock::now();
    instructions_at_title_ = session_.machine().counters().instructions;
}

void Screen::draw(Picture& picture) const {
    session_.machine().display()->draw(picture);
}

bool Screen::update(const std::function<std::string()>& status) {
    bool news = false;
    if (may_open_ && (is_stale_ || has_drawn_) && is_window_due(look_period)) {
        open();
        news = true;
    }
    if (!window_) {
        return news;
    }
    for (const WindowEvent& event : window_->events()) {
        news |= handle(event);
    }
    if (is_stale_ && window_->refresh([this](Picture& picture) { draw(picture); })) {
        is_stale_ = false;
    }
    if (Clock::now() >= next_title_) {
        update_title(status);
    }
    return news;
}

Screen::Clock::time_point Screen::next_update() const {
    if (window_) {
        return is_stale_ ? std::min(window_->next_frame(), next_title_) : next_title_;
    }
    return may_open_ && is_stale_ ? last_look_ + look_period : Clock::time_point::max();
}

bool Screen::finish() {
    finished_ = true;
    next_title_ = {};
    const bool unseen = may_open_ && !missing_display() && is_window_due({}) && has_drawn_;
    if (unseen && options_.hold) {
        open();
    }
    if (window_) {
        window_->show([this](Picture& picture) { draw(picture); });
    }
    if ((unseen || (window_ && Clock::now() - opened_ < 1s)) && !options_.hold && !options_.quiet) {
        note("the machine stopped soon after it drew; --hold keeps the window open");
    }
    return window_ && options_.hold;
}

bool Screen::handle(const WindowEvent& event) {
    if (event.kind == WindowEvent::Kind::key || event.kind == WindowEvent::Kind::text) {
        if (session_.replay() == nullptr) {
            session_.live().deliver(event);
        }
        return session_.live().is_listening();
    }
    // A hotkey that fails must not cost the user the running machine.
    try {
        act_on_hotkey(event.kind);
    } catch (const Error& error) {
        notice_.post(error.what());
    }
    next_title_ = {};
    return event.kind == WindowEvent::Kind::restore || event.kind == WindowEvent::Kind::debug;
}

void Screen::act_on_hotkey(WindowEvent::Kind key) {
    switch (key) {
    case WindowEvent::Kind::close: closed_ = true; break;
    case WindowEvent::Kind::pause: paused_ = !paused_; break;
    case WindowEvent::Kind::screenshot: {
        Picture picture;
        draw(picture);
        notice_.post("saved the screen as " + save_numbered_screenshot(picture));
        break;
    }
    case WindowEvent::Kind::save:
        session_.save(snapshot_path_);
        notice_.post("saved " + snapshot_path_);
        break;
    case WindowEvent::Kind::restore:
        session_.restore(StoredSnapshot::open(snapshot_path_));
        notice_.post("restored " + snapshot_path_);
        touch();
        break;
    case WindowEvent::Kind::debug: debug(); break;
    case WindowEvent::Kind::key:
    case WindowEvent::Kind::text: break;
    }
}

void Screen::debug() {
    touch();
    for (const auto& extension : extensions_) {
        Failures failures;
        failures.attempt(
            [&] { window_->borrow([&](Window& window) { closed_ |= !extension->debug(window); }); });
        extension->end_debugging();
        failures.check();
    }
}

void Screen::update_title(const std::function<std::string()>& status) {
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
    for (const std::string& part : {state, status(), notice_.text_or("")}) {
        title += part.empty() ? "" : " - " + part;
    }
    window_->set_title(title);
}

} // namespace minuend
