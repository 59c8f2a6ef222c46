#include "core/keys.hpp"

#include "core/diagnostics.hpp"
#include "core/numbers.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <utility>

namespace minuend {

namespace {

constexpr std::int32_t first_character_key = 4;
constexpr std::int32_t ctrl_key = 224;
constexpr std::int32_t shift_key = 225;

// What the keys from usage 4 up type, without Shift and with it. Usage 50 is not on a US keyboard.
constexpr std::string_view plain_characters = "abcdefghijklmnopqrstuvwxyz1234567890\n\x1b\b\t -=[]\\\\;'`,./";
constexpr std::string_view shifted_characters =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZ!@#$%^&*()\n\x1b\b\t _+{}||:\"~<>?";

struct NamedKey {
    std::string_view name;
    std::int32_t code;
};

constexpr NamedKey named_keys[] = {
    {"enter", 40},        {"escape", 41},  {"backspace", 42}, {"tab", 43},         {"space", 44},
    {"caps-lock", 57},    {"f1", 58},      {"f2", 59},        {"f3", 60},          {"f4", 61},
    {"f5", 62},           {"f6", 63},      {"f7", 64},        {"f8", 65},          {"f9", 66},
    {"f10", 67},          {"f11", 68},     {"f12", 69},       {"pause", 72},       {"insert", 73},
    {"home", 74},         {"page-up", 75}, {"delete", 76},    {"end", 77},         {"page-down", 78},
    {"right", 79},        {"left", 80},    {"down", 81},      {"up", 82},          {"ctrl", ctrl_key},
    {"shift", shift_key}, {"alt", 226},    {"super", 227},    {"right-ctrl", 228}, {"right-shift", 229},
    {"right-alt", 230}};

std::optional<std::int32_t> key_in(std::string_view layer, char character) {
    const std::size_t index = layer.find(character);
    return index == layer.npos ? std::nullopt : std::optional<std::int32_t>(first_character_key + index);
}

/// Consumes one character of text to type, which may be an escape, and returns its key events.
std::vector<std::int32_t> take_character(std::string_view& rest) {
    char typed = rest[0];
    if (typed == '\\') {
        rest.remove_prefix(1);
        const std::size_t escape = rest.empty() ? rest.npos : std::string_view("nteb{}\\").find(rest[0]);
        if (escape == rest.npos) {
            throw Error(R"(a backslash must be followed by n, t, e, b, {, } or \)");
        }
        typed = "\n\t\x1b\b{}\\"[escape];
    }
    std::vector<std::int32_t> codes = keys_for_character(typed);
    if (codes.empty()) {
        throw Error("no key types " + describe_character(rest));
    }
    rest.remove_prefix(1);
    return codes;
}

/// Consumes `{...}` and returns its key events. A wait has none, and adds to `delay`.
std::vector<std::int32_t> take_braces(std::string_view& rest, std::uint64_t& delay) {
    const std::size_t end = rest.find('}');
    if (end == rest.npos) {
        throw Error(R"(a '{' is never closed; to type one, write \{)");
    }
    std::string_view name = rest.substr(1, end - 1);
    rest.remove_prefix(end + 1);
    if (constexpr std::string_view wait = "wait "; name.starts_with(wait)) {
        delay += std::min(parse_unsigned(name.substr(wait.size())), unlimited - delay);
        return {};
    }
    const char sign = name.size() > 1 && (name[0] == '+' || name[0] == '-') ? name[0] : '\0';
    name.remove_prefix(sign != '\0' ? 1 : 0);
    const std::optional<std::int32_t> code = key_named(name);
    if (!code) {
        throw Error(fmt::format("there is no key named '{}'{}", name, suggestion(name, key_names())));
    }
    return sign == '\0' ? std::vector{*code, -*code} : std::vector{sign == '+' ? *code : -*code};
}

} // namespace

std::optional<std::int32_t> key_named(std::string_view name) {
    if (const auto* key = std::ranges::find(named_keys, name, &NamedKey::name); key != std::end(named_keys)) {
        return key->code;
    }
    return name.size() == 1 ? key_in(plain_characters, name[0]) : std::nullopt;
}

std::vector<std::string> key_names() {
    std::vector<std::string> names;
    for (const NamedKey& key : named_keys) {
        names.emplace_back(key.name);
    }
    return names;
}

std::vector<std::int32_t> keys_for_character(char character) {
    if (character == '\r' || character == '\x7f') {
        character = character == '\r' ? '\n' : '\b';
    }
    if (const auto key = key_in(plain_characters, character)) {
        return {*key, -*key};
    }
    if (const auto key = key_in(shifted_characters, character)) {
        return {shift_key, *key, -*key, -shift_key};
    }
    if (character >= 1 && character <= 26) {
        const std::int32_t key = first_character_key + character - 1;
        return {ctrl_key, key, -key, -ctrl_key};
    }
    return {};
}

std::vector<KeyStroke> parse_typing(std::string_view text) {
    std::vector<KeyStroke> strokes;
    for (std::uint64_t delay = 0; !text.empty();) {
        for (const std::int32_t code : text[0] == '{' ? take_braces(text, delay) : take_character(text)) {
            strokes.push_back({std::exchange(delay, 0), code});
        }
    }
    return strokes;
}

} // namespace minuend
