#include "core/settings.hpp"

#include "core/diagnostics.hpp"
#include "core/numbers.hpp"

#include <algorithm>
#include <array>
#include <fmt/format.h>

namespace minuend {
namespace {

bool parse_boolean(std::string_view text) {
    if (text == "true" || text == "True" || text == "TRUE") {
        return true;
    }
    if (text == "false" || text == "False" || text == "FALSE") {
        return false;
    }
    throw Error(fmt::format("expected true or false, not '{}'", text));
}

Size parse_size(std::string_view text) {
    constexpr std::array<std::pair<std::string_view, unsigned>, 4> units{
        {{"KiB", 10}, {"MiB", 20}, {"GiB", 30}, {"B", 0}}};
    // The B of 0x1B is a digit.
    const bool is_hex = (text.starts_with("0x") || text.starts_with("0X")) && !text.ends_with(" B");
    for (const auto& [unit, shift] : units) {
        if (!text.ends_with(unit) || (is_hex && shift == 0)) {
            continue;
        }
        std::string_view number = text.substr(0, text.size() - unit.size());
        number.remove_suffix(number.ends_with(' ') ? 1 : 0);
        const std::uint64_t amount = parse_unsigned(number);
        if (amount > unlimited >> shift) {
            throw Error(fmt::format("{} does not fit in 64 bits", text));
        }
        return {amount << shift, true};
    }
    return {parse_unsigned(text), false};
}

std::string comma_separated(const std::vector<std::string>& names) {
    return fmt::to_string(fmt::join(names, ", "));
}

/// The hint after an unknown name: the offending character, the nearest valid name, or all valid names.
std::string name_advice(std::string_view name, const std::vector<std::string>& names) {
    const auto foreign = std::ranges::find_if(name, [](char byte) { return (byte & 0x80) != 0; });
    if (foreign != name.end()) {
        return ": unexpected " + describe_character({foreign, name.end()});
    }
    if (name.find(':') != std::string_view::npos) {
        return "; a space must follow the colon";
    }
    const std::string nearest = suggestion(name, names);
    return nearest.empty() && !names.empty() ? "; expected one of: " + comma_separated(names) : nearest;
}

std::string_view expected_value(Key::Type type) {
    switch (type) {
    case Key::Type::boolean: return "true or false";
    case Key::Type::address: return "an address";
    case Key::Type::size: return "a size";
    case Key::Type::text: return "text";
    case Key::Type::choice: return "a name";
    case Key::Type::map: return "a map of keys and values";
    default: return "a number";
    }
}

std::string describe_value(const Node& value) {
    switch (value.kind) {
    case Node::Kind::null: return "an empty value";
    case Node::Kind::list: return "a list";
    case Node::Kind::map: return "a map";
    default: return fmt::format("'{}'", value.text);
    }
}

bool is_among_choices(const Key& key, const std::string& text) {
    return std::ranges::find(key.choices, text) != key.choices.end();
}

void check_count(const Key& key, const std::string& text) {
    const std::uint64_t value = parse_unsigned(text);
    if (!key.choices.empty() && !is_among_choices(key, std::to_string(value))) {
        throw Error(fmt::format("expected one of {}, not {}", comma_separated(key.choices), text));
    }
    if (value < key.min) {
        throw Error(fmt::format("{} is too small; the least is {}", text, with_commas(key.min)));
    }
    if (value > key.max) {
        throw Error(fmt::format("{} is too large; the most is {}", text, with_commas(key.max)));
    }
}

void check_size(const Key& key, const std::string& text) {
    try {
        parse_size(text);
    } catch (const Error& error) {
        if (text.find_first_not_of("0123456789_") == std::string::npos) {
            throw;
        }
        throw Error(
            fmt::format("'{}' is not a size: write a whole number, alone or with B, KiB, MiB or GiB{}{}",
                        text, key.choices.empty() ? "" : ", or ", comma_separated(key.choices)));
    }
}

/// Throws a plain Error, to which the caller adds the location.
void check_scalar(const Key& key, const Node& value) {
    using enum Key::Type;
    if (value.kind != Node::Kind::scalar || key.type == map) {
        throw Error(fmt::format("expected {}, not {}", expected_value(key.type), describe_value(value)));
    }
    if (key.type == text || (key.type == size && is_among_choices(key, value.text))) {
        return;
    }
    if (value.quoted && key.type != choice && key.type != size) {
        throw Error(fmt::format("expected {}, not text in quotes", expected_value(key.type)));
    }
    if (key.type == boolean) {
        parse_boolean(value.text);
    } else if (key.type == count) {
        check_count(key, value.text);
    } else if (key.type == integer || (key.type == address && value.text.starts_with('-'))) {
        parse_signed(value.text);
    } else if (key.type == address) {
        parse_unsigned(value.text);
    } else if (key.type == real) {
        parse_real(value.text);
    } else if (key.type == size) {
        check_size(key, value.text);
    } else if (!is_among_choices(key, value.text)) {
        throw Error(fmt::format("unknown value '{}'{}", value.text, name_advice(value.text, key.choices)));
    }
}

void set_location(Node& value, const Location& where) {
    value.location = value.key_location = where;
    for (Node& item : value.items) {
        set_location(item, where);
    }
}

void check_map(Node& map, const std::vector<Key>& keys, Diagnostics& diagnostics);

void check_single(const Key& key, Node& value, Diagnostics& diagnostics) {
    if (key.type == Key::Type::map && value.kind == Node::Kind::map) {
        check_map(value, key.keys, diagnostics);
    } else if (key.type != Key::Type::any) {
        try {
            check_scalar(key, value);
        } catch (const Error& error) {
            diagnostics.error(value.location, fmt::format("{}: {}", key.name, error.what()));
        }
    }
}

void check_value(const Key& key, Node& value, Diagnostics& diagnostics) {
    if (!key.list) {
        check_single(key, value, diagnostics);
    } else if (value.kind != Node::Kind::list) {
        diagnostics.error(value.location, fmt::format("{}: expected a list, as in [a, b], not {}", key.name,
                                                      describe_value(value)));
    } else {
        for (Node& item : value.items) {
            check_single(key, item, diagnostics);
        }
    }
}

bool check_key_names(const Node& map, const std::vector<Key>& keys, Diagnostics& diagnostics) {
    bool all_known = true;
    for (const Node& item : map.items) {
        if (std::ranges::find(keys, item.key, &Key::name) == keys.end()) {
            std::vector<std::string> names(keys.size());
            std::ranges::transform(keys, names.begin(), &Key::name);
            diagnostics.error(item.key_location,
                              fmt::format("unknown key '{}'{}", item.key, name_advice(item.key, names)));
            all_known = false;
        }
    }
    return all_known;
}

/// Leaves the map with its items in the order of `keys`, nulls dropped and defaults filled in.
void check_map(Node& map, const std::vector<Key>& keys, Diagnostics& diagnostics) {
    // A misspelt key is probably the missing one, so report only the misspelling.
    const bool report_missing = check_key_names(map, keys, diagnostics);
    std::vector<Node> checked;
    for (const Key& key : keys) {
        const auto written = std::ranges::find(map.items, key.name, &Node::key);
        Node value;
        if (written != map.items.end() && written->kind != Node::Kind::null) {
            value = std::move(*written);
        } else if (!key.fallback.empty()) {
            value = parse_yaml(SourceText::from_bytes("the default of " + key.name, key.fallback));
            value.key = key.name;
            set_location(value, map.location);
        }
        if (value.kind != Node::Kind::null) {
            check_value(key, value, diagnostics);
            checked.push_back(std::move(value));
        } else if (key.required && report_missing) {
            diagnostics.error(written == map.items.end() ? map.location : written->location,
                              fmt::format("missing key '{}'", key.name));
        }
    }
    map.items = std::move(checked);
}

template <typename Convert>
auto convert_items(const Node& list, Convert convert) {
    std::vector<decltype(convert(list))> values;
    values.reserve(list.items.size());
    for (const Node& item : list.items) {
        values.push_back(convert(item));
    }
    return values;
}

} // namespace

Key format_version_key() {
    return {.name = "version",
            .type = Key::Type::count,
            .help = "The version of this file format.",
            .fallback = "1",
            .min = 1,
            .max = 1};
}

void check_format_version(const Node& document, std::string_view format) {
    if (const Node* version = document.find("version"); version != nullptr && version->text != "1") {
        fail_at(version->location, fmt::format("this Minuend reads only version 1 of the {} format", format));
    }
}

Settings::Settings(const Node& map, const std::vector<Key>& keys) : map_(map) {
    if (map.kind != Node::Kind::map && map.kind != Node::Kind::null) {
        fail_at(map.location,
                fmt::format("expected {}, not {}", expected_value(Key::Type::map), describe_value(map)));
    }
    map_.kind = Node::Kind::map;
    Diagnostics diagnostics;
    check_map(map_, keys, diagnostics);
    diagnostics.throw_if_errors();
}

bool Settings::has(std::string_view name) const {
    return map_.find(name) != nullptr;
}

bool Settings::boolean(std::string_view name) const {
    return parse_boolean(text(name));
}

std::uint64_t Settings::count(std::string_view name) const {
    return parse_unsigned(text(name));
}

std::int64_t Settings::integer(std::string_view name) const {
    return parse_signed(text(name));
}

double Settings::real(std::string_view name) const {
    return parse_real(text(name));
}

Address Settings::address(std::string_view name, unsigned bits) const {
    const std::string& written = text(name);
    const bool from_top = written.starts_with('-');
    const std::uint64_t distance = parse_unsigned(std::string_view(written).substr(from_top ? 1 : 0));
    if (distance - (from_top && distance != 0 ? 1 : 0) > low_bits(bits)) {
        fail(name, fmt::format("address {} is outside the {}-bit address space", written, bits));
    }
    return (from_top ? 0 - distance : distance) & low_bits(bits);
}

Size Settings::size(std::string_view name) const {
    return parse_size(text(name));
}

const std::string& Settings::text(std::string_view name) const {
    return node(name).text;
}

Settings Settings::map(std::string_view name) const {
    Settings inner;
    inner.map_ = node(name);
    return inner;
}

std::vector<std::uint64_t> Settings::counts(std::string_view name) const {
    return convert_items(node(name), [](const Node& item) { return parse_unsigned(item.text); });
}

std::vector<std::int64_t> Settings::integers(std::string_view name) const {
    return convert_items(node(name), [](const Node& item) { return parse_signed(item.text); });
}

std::vector<std::string> Settings::texts(std::string_view name) const {
    return convert_items(node(name), [](const Node& item) { return item.text; });
}

std::vector<Settings> Settings::maps(std::string_view name) const {
    return convert_items(node(name), [](const Node& item) {
        Settings inner;
        inner.map_ = item;
        return inner;
    });
}

const Node& Settings::node(std::string_view name) const {
    const Node* value = map_.find(name);
    if (value == nullptr) {
        fail(name, fmt::format("missing key '{}'", name));
    }
    return *value;
}

void Settings::fail(std::string_view name, std::string_view message) const {
    const Node* value = map_.find(name);
    fail_at(value == nullptr ? map_.location : value->location, message);
}

} // namespace minuend
