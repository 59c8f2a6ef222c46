#include "core/document.hpp"
#include "core/text/unicode.hpp"

#include <algorithm>
#include <yaml-cpp/emitter.h>

namespace minuend {

namespace {

bool is_flat(const Node& node) {
    return std::ranges::all_of(node.items, [](const Node& item) {
        return item.kind != Node::Kind::map && (item.kind != Node::Kind::list || is_flat(item));
    });
}

void emit_node(YAML::Emitter& out, const Node& node, std::size_t depth) {
    if (node.kind == Node::Kind::null) {
        out << YAML::Null;
    } else if (node.kind == Node::Kind::scalar) {
        out << (node.quoted || starts_with_look_alike(node.text) ? YAML::DoubleQuoted : YAML::Auto)
            << node.text;
    } else {
        const bool is_map = node.kind == Node::Kind::map;
        if (node.items.empty() || (is_flat(node) && (!is_map || depth > 1))) {
            out << YAML::Flow;
        }
        out << (is_map ? YAML::BeginMap : YAML::BeginSeq);
        for (const Node& item : node.items) {
            if (is_map) {
                out << (item.key == "<<" || starts_with_look_alike(item.key) ? YAML::DoubleQuoted
                                                                             : YAML::Auto)
                    << item.key;
            }
            emit_node(out, item, depth + 1);
        }
        out << (is_map ? YAML::EndMap : YAML::EndSeq);
    }
}

} // namespace

std::string to_yaml(const Node& node) {
    YAML::Emitter out;
    emit_node(out, node, 0);
    return std::string(out.c_str(), out.size()) + '\n';
}

} // namespace minuend
