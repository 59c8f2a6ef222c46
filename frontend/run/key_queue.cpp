#include "frontend/run/key_queue.hpp"

#include <limits>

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
    if (!empty()) {
        strokes_.front().delay = 0;
    }
    return !empty();
}

void KeyQueue::release_all() {
    std::set<std::int32_t> held = held_;
    for (const KeyStroke& stroke : strokes_) {
        track_key(held, stroke.code);
    }
    for (const std::int32_t code : held) {
        add({0, -code});
    }
}

std::vector<KeyStroke> KeyQueue::save(std::uint64_t instruction) const {
    KeyQueue copy = *this;
    copy.release_all();
    std::vector<KeyStroke> strokes(copy.strokes_.begin(), copy.strokes_.end());
    if (!strokes.empty()) {
        strokes.front().delay -= std::min(strokes.front().delay, instruction - last_read_);
    }
    return strokes;
}

void KeyQueue::restore(const std::vector<KeyStroke>& strokes, std::uint64_t instruction) {
    strokes_.assign(strokes.begin(), strokes.end());
    last_read_ = instruction;
    held_.clear();
}

} // namespace minuend
