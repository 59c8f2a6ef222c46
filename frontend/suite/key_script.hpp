#pragma once

#include "core/settings.hpp"

#include <vector>

namespace minuend::suite {

struct KeyEvent {
    std::uint64_t instruction = 0;
    std::int32_t code = 0; ///< a USB HID usage, negated on release
    bool operator==(const KeyEvent&) const = default;
};

/// The keys of one step of a case's `keys`.
std::vector<Key> key_script_keys();
std::vector<KeyEvent> read_key_script(const std::vector<Settings>& steps);

} // namespace minuend::suite
