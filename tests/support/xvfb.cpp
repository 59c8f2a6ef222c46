#include "tests/support/xvfb.hpp"

#include <algorithm>
#include <arpa/inet.h>
#include <csignal>
#include <cstring>
#include <stdexcept>

namespace minuend::test {

namespace {

/// Xvfb keeps its screen in an XWD file: big-endian header fields, a colour map, and then the pixels.
Picture crop_xwd(const std::string& file, int left, int top, int width, int height) {
    enum Field { header_size = 0, screen_width = 4, screen_height = 5, row_bytes = 12, colours = 19 };
    const auto field = [&](Field index) {
        std::uint32_t value = 0;
        std::memcpy(&value, &file.at(std::size_t{4} * index), sizeof value);
        return static_cast<int>(ntohl(value));
    };
    const int right = std::min(left + width, field(screen_width));
    const int bottom = std::min(top + height, field(screen_height));
    left = std::clamp(left, 0, right);
    top = std::clamp(top, 0, bottom);

    Picture picture{static_cast<std::uint32_t>(right - left), static_cast<std::uint32_t>(bottom - top)};
    picture.pixels.resize(std::size_t{picture.width} * picture.height);
    const char* first_row = &file.at(field(header_size) + 12 * field(colours));
    for (int y = top; y < bottom; ++y) {
        std::memcpy(picture.pixels.data() + std::size_t{picture.width} * (y - top),
                    first_row + y * field(row_bytes) + left * 4, std::size_t{picture.width} * 4);
    }
    for (std::uint32_t& pixel : picture.pixels) {
        pixel &= 0xFFFFFF;
    }
    return picture;
}

} // namespace

Xvfb::Xvfb(bool repeats_keys)
    : server_({"Xvfb", "-displayfd", "1", "-screen", "0", "1280x1024x24", "-fbdir", folder_.folder(),
               "-nolisten", "tcp", "-noreset", "-nocursor", "-extension", "GLX", "-ardelay",
               repeats_keys ? "200" : "60000"}) {
    if (!server_.expect("\n")) {
        throw std::runtime_error("cannot start Xvfb: " + server_.err());
    }
    display_ = ":" + server_.out().substr(0, server_.out().find('\n'));
}

Xvfb::~Xvfb() {
    // Unlike SIGKILL, SIGTERM lets the server remove its socket.
    server_.signal(SIGTERM);
    server_.signal(SIGCONT);
    eventually([&] { return !server_.is_running(); }, std::chrono::seconds(5));
}

std::string Xvfb::xdotool(std::vector<std::string> arguments) const {
    arguments.insert(arguments.begin(), "xdotool");
    const Outcome outcome = run_process(arguments, {.environment = environment()});
    if (outcome.status != 0) {
        throw std::runtime_error("xdotool " + arguments.at(1) + " failed: " + outcome.err);
    }
    return outcome.out.substr(0, outcome.out.find_last_not_of('\n') + 1);
}

Outcome Xvfb::search(const std::string& title_pattern) const {
    return run_process({"xdotool", "search", "--onlyvisible", "--name", title_pattern},
                       {.environment = environment()});
}

bool Xvfb::has_window(const std::string& title_pattern) const {
    return search(title_pattern).status == 0;
}

void Xvfb::focus_window(const std::string& title_pattern) {
    const bool focused = eventually([&] {
        const Outcome found = search(title_pattern);
        window_ = found.out.substr(0, found.out.find('\n'));
        return found.status == 0 &&
               run_process({"xdotool", "windowfocus", "--sync", window_}, {.environment = environment()})
                       .status == 0;
    });
    if (!focused) {
        throw std::runtime_error("no window has a title that matches '" + title_pattern + "'");
    }
}

Picture Xvfb::window_picture() const {
    const std::string geometry = xdotool({"getwindowgeometry", "--shell", window_});
    const auto value = [&](const std::string& name) {
        return std::stoi(geometry.substr(geometry.find("\n" + name + "=") + name.size() + 2));
    };
    return crop_xwd(folder_.read("Xvfb_screen0"), value("X"), value("Y"), value("WIDTH"), value("HEIGHT"));
}

bool Xvfb::title_comes_to_hold(std::string_view text) const {
    return eventually([&] { return window_title().find(text) != std::string::npos; });
}

bool Xvfb::comes_to_show(const std::function<bool(const Picture&)>& condition) const {
    return eventually([&] { return condition(window_picture()); });
}

bool Xvfb::comes_to_show(std::uint32_t x, std::uint32_t y, std::uint32_t colour) const {
    return comes_to_show([&](const Picture& picture) {
        return x < picture.width && y < picture.height && pixel_at(picture, x, y) == colour;
    });
}

} // namespace minuend::test
