#include "frontend/soup/window.hpp"

#include "core/error.hpp"
#include "core/text/unicode.hpp"
#include "frontend/soup/pictures.hpp"
#include "machines/soup/dialect.hpp"

#include <fmt/core.h>
#include <poll.h>

namespace minuend::soup {
namespace {

constexpr std::uint32_t view_width = 1024;
constexpr std::uint32_t soup_height = 544;
constexpr std::uint32_t plot_height = 160;
constexpr std::uint32_t background = 0x14161C;
constexpr std::chrono::milliseconds event_poll_period(10);

WindowOptions window_options() {
    if (const std::optional<std::string> reason = missing_display()) {
        throw Error(*reason);
    }
    return {"Minuend - soup", view_width, soup_height + plot_height};
}

} // namespace

SoupWindow::SoupWindow() : window_(window_options()) {}

void SoupWindow::draw(const Experiment& experiment, Picture& picture) const {
    const Soup& soup = experiment.soup();
    picture.width = view_width;
    picture.height = soup_height + plot_height;
    picture.pixels.assign(std::size_t{picture.width} * picture.height, background);
    const auto draw_soup = shows_bytes_ ? draw_bytes : draw_overview;
    draw_soup({picture, 0, 0, view_width, soup_height}, soup.bytes(), tile_grid_of(soup.config()));
    draw_entropy_plot({picture, 0, soup_height, view_width, plot_height}, experiment.history(), soup.epochs(),
                      experiment.schedule().takeover_entropy);
}

void SoupWindow::update(const Experiment& experiment, Progress& progress, const Save& save) {
    const auto now = LiveWindow::Clock::now();
    if (now < next_poll_ && !paused_) {
        return;
    }
    next_poll_ = now + event_poll_period;
    for (const WindowEvent& event : window_.events()) {
        // A failed save or screenshot must not end the run.
        try {
            handle(event, experiment, save);
        } catch (const Error& error) {
            window_.notify(error.what());
        }
    }
    if (window_.refresh([&](Picture& picture) { draw(experiment, picture); })) {
        window_.set_title(fmt::format("Minuend - {} soup - {}{} - Z zooms, Space pauses",
                                      machine_of(experiment.soup().config().dialect),
                                      paused_ ? "paused at " : "", progress.text()));
    }
}

void SoupWindow::handle(const WindowEvent& event, const Experiment& experiment, const Save& save) {
    using Kind = WindowEvent::Kind;
    if (event.kind == Kind::close || lower_case(event.text) == "q") {
        closed_ = true;
    } else if (event.kind == Kind::pause || event.text == " ") {
        paused_ = !paused_;
    } else if (lower_case(event.text) == "z") {
        shows_bytes_ = !shows_bytes_;
    } else if (event.kind == Kind::save) {
        window_.notify("saved " + save());
    } else if (event.kind == Kind::screenshot) {
        Picture picture;
        draw(experiment, picture);
        window_.notify("saved the window as " + save_numbered_screenshot(picture));
    }
}

void SoupWindow::wait_for_event() const {
    constexpr int milliseconds = 100;
    pollfd events{window_.event_descriptor(), POLLIN, 0};
    poll(&events, 1, milliseconds);
}

} // namespace minuend::soup
