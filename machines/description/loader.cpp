#include "machines/loader.hpp"

#include "core/diagnostics.hpp"
#include "core/files.hpp"
#include "core/io/resources.hpp"
#include "core/text/unicode.hpp"
#include "machines/description/keys.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <map>

namespace minuend {
namespace {

constexpr std::size_t max_extends_depth = 32;
constexpr std::size_t max_devices = 1024;
constexpr std::string_view builtin_description_folder = "configs/";

/// A built-in name takes precedence over a file of that name, which ./NAME selects.
Source open_description(const std::string& name, std::string_view beside) {
    const std::vector<std::string> builtin = builtin_description_names();
    if (std::ranges::find(builtin, name) != builtin.end()) {
        return SourceText::read(fmt::format("{}{}{}.yaml", builtin_prefix, builtin_description_folder, name));
    }
    const std::string path = beside.empty() ? name : path_beside(beside, name);
    if (!file_exists(path) && name.find_first_of("./") == std::string::npos) {
        const std::string nearest = suggestion(name, builtin);
        throw Error(fmt::format("unknown machine '{}'{}", name,
                                nearest.empty() ? "; 'minuend machines' lists them" : nearest));
    }
    return SourceText::read(path);
}

/// Maps merge key by key, and anything else replaces. A null stays, for Settings to check and drop.
void merge_into(Node& base, Node change) {
    if (base.kind != Node::Kind::map || change.kind != Node::Kind::map) {
        base = std::move(change);
        return;
    }
    std::map<std::string, std::size_t> inherited;
    for (const Node& item : base.items) {
        inherited.emplace(item.key, inherited.size());
    }
    for (Node& item : change.items) {
        if (const auto old = inherited.find(item.key); old != inherited.end()) {
            merge_into(base.items[old->second], std::move(item));
        } else {
            base.items.push_back(std::move(item));
        }
    }
}

void check_device_count(const Node& devices) {
    if (devices.items.size() > max_devices) {
        fail_at(devices.key_location, fmt::format("a machine may have at most {} devices", max_devices));
    }
}

/// Refuses changes to a device that is not there, which are most likely misspelt.
void check_changed_devices(const Node& base, const Node& change) {
    const Node* changed = change.find("devices");
    if (changed == nullptr || changed->kind != Node::Kind::map) {
        return;
    }
    check_device_count(*changed);
    std::vector<std::string> names;
    if (const Node* devices = base.find("devices")) {
        check_device_count(*devices);
        for (const Node& device : devices->items) {
            names.push_back(device.key);
        }
    }
    for (const Node& device : changed->items) {
        if (device.find("type") != nullptr || std::ranges::find(names, device.key) != names.end()) {
            continue;
        }
        const std::string nearest = suggestion(device.key, names);
        if (device.kind == Node::Kind::null) {
            fail_at(device.key_location,
                    fmt::format("there is no device '{}' to remove{}", device.key, nearest));
        }
        if (!nearest.empty()) {
            fail_at(device.key_location,
                    fmt::format("there is no device '{}' to change{}", device.key, nearest));
        }
    }
}

void apply_change(Node& base, Node change) {
    check_changed_devices(base, change);
    merge_into(base, std::move(change));
}

Node read_with_ancestors(const Source& source, std::vector<Source> chain);

Node read_parent(const Node& extends, const std::vector<Source>& chain) {
    if (extends.kind != Node::Kind::scalar) {
        fail_at(extends.location, "extends: expected one built-in name or path");
    }
    Source parent;
    try {
        parent = open_description(extends.text, chain.back()->name());
    } catch (const Error& error) {
        fail_at(extends.location, error.what());
    }
    std::string route;
    bool loops = false;
    for (const Source& link : chain) {
        route += link->name() + " -> ";
        loops = loops || path_beside("", link->name()) == parent->name();
    }
    if (loops) {
        fail_at(extends.location, fmt::format("'extends' goes round in a loop: {}{}", route, parent->name()));
    }
    if (chain.size() >= max_extends_depth) {
        fail_at(extends.location,
                fmt::format("'extends' loops, or goes more than {} files deep", max_extends_depth));
    }
    return read_with_ancestors(parent, chain);
}

Node read_with_ancestors(const Source& source, std::vector<Source> chain) {
    Node own = parse_yaml(source);
    if (own.kind != Node::Kind::map) {
        fail_at(own.location,
                "expected a machine description: a map with 'cpu' and 'devices', or with 'extends'");
    }
    check_format_version(own, "description");
    chain.push_back(source);
    Node merged;
    if (const Node* extends = own.find("extends"); extends != nullptr && extends->kind != Node::Kind::null) {
        merged = read_parent(*extends, chain);
        std::erase_if(merged.items, [](const Node& item) { return item.key == "name"; });
    }
    std::erase_if(own.items, [](const Node& item) { return item.key == "extends"; });
    apply_change(merged, std::move(own));
    return merged;
}

void shift_into(Node& node, const Source& source, std::uint32_t columns) {
    for (Location* place : {&node.location, &node.key_location}) {
        *place = {source, place->line, place->column + (place->line == 1 ? columns : 0)};
    }
    for (Node& item : node.items) {
        shift_into(item, source, columns);
    }
}

/// `a.b=VALUE` as the document `{a: {b: VALUE}}`.
Node parse_override(const std::string& assignment) {
    constexpr std::size_t max_key_length = 256;
    const Source source = SourceText::from_bytes("--set", assignment);
    const std::string_view text = source->text();
    const std::size_t equals = text.find('=');
    if (equals > max_key_length || equals + 1 == text.size()) {
        fail_at({source, 1, 1},
                "expected KEY=VALUE, as in devices.ram.wait_states=1; the value null removes a key");
    }
    Node value = parse_yaml(SourceText::from_bytes("--set", text.substr(equals + 1)));
    shift_into(value, source, equals + 1);
    for (std::string_view path = text.substr(0, equals);;) {
        const std::size_t start = path.find_last_of('.') + 1;
        const Location where{source, 1, static_cast<std::uint32_t>(start + 1)};
        if (start == path.size() || path == "extends") {
            fail_at(where, path == "extends" ? "'extends' can be given only in a file"
                                             : "expected the name of a key");
        }
        value.key = path.substr(start);
        value.key_location = where;
        Node map{.kind = Node::Kind::map, .location = where};
        map.items.push_back(std::move(value));
        if (start == 0) {
            return map;
        }
        value = std::move(map);
        path = path.substr(0, start - 1);
    }
}

template <typename Type>
Component read_component(const Node& node, const std::vector<Type>& types) {
    const Node* written = node.find("type");
    if (written == nullptr) {
        fail_at(node.key_location, fmt::format("'{}' needs a map with a 'type'", node.key));
    }
    const Key type_key{
        .name = "type", .type = Key::Type::choice, .required = true, .choices = names_of(types)};
    const Settings chosen(Node{.kind = Node::Kind::map, .items = {*written}}, {type_key});
    const Type& type = *find_named(types, chosen.text("type"));
    return {node.key, type.name, Settings(node, keys_of(type))};
}

std::vector<Component> read_devices(const Node& devices, const Registry& registry) {
    if (devices.kind != Node::Kind::map) {
        fail_at(devices.location,
                "devices: expected a map from names to devices, as in 'ram: {type: ram, ...}'");
    }
    check_device_count(devices);
    std::vector<Component> components;
    for (const Node& device : devices.items) {
        if (device.kind != Node::Kind::null) {
            components.push_back(read_component(device, registry.devices));
        }
    }
    return components;
}

std::string resolved_yaml(Node root, const Description& description) {
    for (Node& item : root.items) {
        if (item.key == "cpu") {
            item = description.cpu.settings.node();
        } else if (item.key == "devices") {
            item.items.clear();
            for (const Component& device : description.devices) {
                item.items.push_back(device.settings.node());
            }
        }
    }
    return to_yaml(root);
}

} // namespace

Description load_description(const Registry& registry, const std::string& name_or_path,
                             const std::vector<std::string>& overrides) {
    return parse_description(registry, open_description(name_or_path, ""), overrides);
}

Description parse_description(const Registry& registry, const Source& source,
                              const std::vector<std::string>& overrides) {
    Node root = read_with_ancestors(source, {});
    root.location = {source, 1, 1};
    for (const std::string& assignment : overrides) {
        apply_change(root, parse_override(assignment));
    }
    if (const Node* name = root.find("name"); name == nullptr || name->kind == Node::Kind::null) {
        const Node stem{.kind = Node::Kind::scalar, .text = to_utf8(stem_of(source->name())), .key = "name"};
        merge_into(root, {.kind = Node::Kind::map, .items = {stem}});
    }
    const Settings top(root, description_keys(registry));
    Description description;
    description.name = top.text("name");
    description.summary = top.has("summary") ? top.text("summary") : "";
    description.language = top.has("language") ? top.text("language") : "";
    description.clock_rate = top.count("clock_rate");
    description.cpu = read_component(top.node("cpu"), registry.cpus);
    description.devices = read_devices(top.node("devices"), registry);
    description.yaml = resolved_yaml(top.node(), description);
    return description;
}

std::vector<std::string> builtin_description_names() {
    return builtin_stems(builtin_description_folder, ".yaml");
}

} // namespace minuend
