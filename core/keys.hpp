#pragma once

#include "core/archive.hpp"

#include <optional>
#include <string_view>
#include <vector>

namespace minuend {

// A key event is a USB HID usage, negated on release. Characters are typed as on a US keyboard.

/// The HID usage of "enter", "left", "f1", "shift" and so on, or of the key that types a character.
std::optional<std::int32_t> key_named(std::string_view name);
/// Every name longer than one character.
std::vector<std::string> key_names();
/// The events that type a character, with Shift or Ctrl around them if need be. None if no key has it.
std::vector<std::int32_t> keys_for_character(char character);

struct KeyStroke {
    std::uint64_t delay = 0; ///< in instructions, after the guest has read the previous event
    std::int32_t code = 0;

    bool operator==(const KeyStroke&) const = default;
    void serialize(Archive& archive) { archive(delay, code); }
};

/// Text to type, in which `{NAME}` taps a key, `{+NAME}` and `{-NAME}` press and release it, `{wait N}`
/// lets N instructions pass, `\n`, `\t` and `\e` are as usual, and `\{` and `\\` stand for `{` and `\`.
/// Throws an Error for anything else.
std::vector<KeyStroke> parse_typing(std::string_view text);

} // namespace minuend
