#pragma once

#include "frontend/terminal/status_line.hpp"

namespace minuend {

/// The result of a hotkey. It is printed on stderr, and kept for a few seconds for the window's title.
class Notice {
public:
    void post(std::string text) {
        note(text);
        text_ = std::move(text);
        end_ = std::chrono::steady_clock::now() + std::chrono::seconds(3);
    }

    std::string text_or(const std::string& usual) const {
        return std::chrono::steady_clock::now() < end_ ? text_ : usual;
    }

private:
    std::string text_;
    std::chrono::steady_clock::time_point end_;
};

} // namespace minuend
