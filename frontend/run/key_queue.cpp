#include "frontend/run/key_queue.hpp"

#include <utility>

namespace minuend {

namespace {

void track_key(std::set<std::int32_t>& held, std::int32_t code) {
    if (code > 0) {
        held.insert(code);
    } else if (code != std::numeric_limits<std::int32_t>::min()) {
        held.erase(-code);
    }
}

} // namespace

std::optional<std::int32_t> KeyQueue::next(std::uint64_t instruction) {
    if (strokes_.empty() || instruction - last_read_ < strokes_.front().delay) {
        return std::nullopt;
    }
    const std::int32_t code = strokes_.front().code;
    strokes_.pop_front();
    last_read_ = instruction;
    track_key(held_, code);
    return code;
}

bool KeyQueue::skip_delay() {
    return !strokes_.empty() && std::exchange(strokes_.front().delay, 0) != 0;
}

std::vector<KeyStroke> KeyQueue::save(std::uint64_t instruction) const {
    std::vector<KeyStroke> strokes(strokes_.begin(), strokes_.end());
    if (!strokes.empty()) {
        strokes.front().delay -= std::min(strokes.front().delay, instruction - last_read_);
    }
    std::set<std::int32_t> held = held_;
    for (const KeyStroke& stroke : strokes_) {
        track_key(held, stroke.code);
    }
    for (const std::int32_t code : held) {
        strokes.push_back({0, -code});
    }
    return strokes;
}

void KeyQueue::restore(const std::vector<KeyStroke>& strokes, std::uint64_t instruction) {
    strokes_.assign(strokes.begin(), strokes.end());
    last_read_ = instruction;
    held_.clear();
}

} // namespace minuend
