#include "core/document.hpp"

#include "core/diagnostics.hpp"
#include "core/numbers.hpp"
#include "core/text/unicode.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <map>
#include <optional>
#include <sstream>

#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

namespace minuend {
namespace {

constexpr std::size_t max_yaml_bytes = 1 << 20;
constexpr std::size_t max_yaml_depth = 64;
constexpr std::size_t max_yaml_values = 500'000;
constexpr std::size_t max_yaml_expanded_bytes = 32 << 20;

Location location_of_mark(const Source& source, const YAML::Mark& mark) {
    const std::uint32_t last_line = std::max(source->line_count(), 1U);
    const auto line = static_cast<std::uint32_t>(std::max(mark.line, 0) + 1);
    if (line > last_line) {
        return {source, last_line, static_cast<std::uint32_t>(source->line(last_line).size() + 1)};
    }
    return {source, line, static_cast<std::uint32_t>(std::max(mark.column, 0) + 1)};
}

/// yaml-cpp 0.7 turns the escapes for U+0085 and U+00A0 into bare bytes, which are not UTF-8.
std::string with_escapes_fixed(std::string_view value) {
    std::string text;
    while (!value.empty()) {
        const Character next = first_character(value);
        append_utf8(text, next.bytes != 0 ? next.code : static_cast<unsigned char>(value[0]));
        value.remove_prefix(std::max<std::size_t>(next.bytes, 1));
    }
    return text;
}

/// Text pasted from a web page often ends in no-break spaces, which YAML does not treat as blanks.
void drop_trailing_blanks(std::string& text) {
    constexpr std::string_view no_break_space = "\u00A0";
    while (text.ends_with(no_break_space) || text.ends_with(' ')) {
        text.resize(text.size() - (text.ends_with(' ') ? 1 : no_break_space.size()));
    }
}

/// Turns the parser's events into Nodes, with aliases and `<<` merges expanded.
class TreeBuilder : public YAML::EventHandler {
public:
    explicit TreeBuilder(Source source) : source_(std::move(source)) {
        latest_ = root_.location = {source_, 1, 1};
    }

    Node take_root() { return std::move(root_); }
    const Location& latest() const { return latest_; }
    const Location& innermost() const { return open_.empty() ? latest_ : open_.back().node.location; }

    void OnDocumentStart(const YAML::Mark& /*mark*/) override { ++documents_; }
    void OnDocumentEnd() override {}

    void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
        if (documents_ == 2 && open_.empty()) {
            return; // a trailing `---`
        }
        Node node = start(Node::Kind::null, mark, "");
        if (!open_.empty() && open_.back().key) {
            // The parser gives a missing value the location of the next token.
            node.location = open_.back().key->location;
        }
        finish(std::move(node), anchor);
    }

    void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
        const Location where = location_of_mark(source_, mark);
        const auto found = anchors_.find(anchor);
        if (found == anchors_.end()) {
            fail_at(where, "an alias cannot refer to a value that contains it");
        }
        count_node(found->second, open_.size(), where);
        Node copy = found->second;
        copy.location = where;
        finish(std::move(copy), YAML::NullAnchor);
    }

    void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  const std::string& value) override {
        Node node = start(Node::Kind::scalar, mark, tag);
        node.text = with_escapes_fixed(value);
        node.quoted = tag != "?";
        bytes_ += value.size();
        if (!node.quoted && starts_with_look_alike(value)) { // YAML would take it as part of the text.
            fail_at(node.location, "unexpected " + describe_character(value));
        }
        if (!node.quoted) {
            drop_trailing_blanks(node.text);
        }
        finish(std::move(node), anchor);
    }

    void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                         YAML::EmitterStyle::value /*style*/) override {
        open_.push_back({start(Node::Kind::list, mark, tag), anchor});
    }

    void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                    YAML::EmitterStyle::value /*style*/) override {
        open_.push_back({start(Node::Kind::map, mark, tag), anchor});
    }

    void OnSequenceEnd() override { close(); }
    void OnMapEnd() override { close(); }

private:
    struct Open {
        Node node;
        YAML::anchor_t anchor;
        std::optional<Node> key; ///< waiting for its value
        std::map<std::string, Location> seen;
        std::vector<Node> merged;
    };

    Node start(Node::Kind kind, const YAML::Mark& mark, const std::string& tag) {
        Node node;
        node.kind = kind;
        latest_ = node.location = location_of_mark(source_, mark);
        if (documents_ > 1) {
            fail_at(node.location, "expected the end of the file: it may hold only one YAML document");
        }
        if (tag.size() > 1 && tag != "tag:yaml.org,2002:str") {
            fail_at(node.location, "YAML tags are not supported; put text that starts with '!' in quotes");
        }
        count_node(node, open_.size(), node.location);
        return node;
    }

    /// Counts a node against the limits. Each alias counts again, so a small file cannot expand to a huge
    /// tree.
    void count_node(const Node& node, std::size_t depth, const Location& where) {
        if (depth > max_yaml_depth) {
            fail_at(where, fmt::format("nested more than {} levels deep", max_yaml_depth));
        }
        bytes_ += node.text.size() + node.key.size();
        if (++values_ > max_yaml_values || bytes_ > max_yaml_expanded_bytes) {
            fail_at(where,
                    fmt::format("with its aliases expanded, the file passes the limit of {} values or {}",
                                with_commas(max_yaml_values), format_bytes(max_yaml_expanded_bytes)));
        }
        for (const Node& item : node.items) {
            count_node(item, depth + 1, where);
        }
    }

    void close() {
        Open done = std::move(open_.back());
        open_.pop_back();
        for (Node& map : done.merged) {
            if (map.kind != Node::Kind::map) {
                fail_at(map.location, "'<<' merges a map, or a list of maps");
            }
            for (Node& item : map.items) {
                if (done.seen.emplace(item.key, item.key_location).second) {
                    done.node.items.push_back(std::move(item));
                }
            }
        }
        finish(std::move(done.node), done.anchor);
    }

    void finish(Node node, YAML::anchor_t anchor) {
        if (anchor != YAML::NullAnchor) {
            count_node(node, 0, node.location);
            anchors_[anchor] = node;
        }
        if (open_.empty()) {
            root_ = std::move(node);
        } else if (open_.back().node.kind == Node::Kind::list) {
            open_.back().node.items.push_back(std::move(node));
        } else {
            add_to_map(open_.back(), std::move(node));
        }
    }

    static void add_to_map(Open& map, Node node) {
        if (!map.key) {
            check_key(map, node);
            map.key = std::move(node);
            return;
        }
        if (map.key->text != "<<" || map.key->quoted) {
            node.key = std::move(map.key->text);
            node.key_location = map.key->location;
            map.node.items.push_back(std::move(node));
        } else if (node.kind == Node::Kind::list) {
            map.merged = std::move(node.items);
        } else {
            map.merged.push_back(std::move(node));
        }
        map.key.reset();
    }

    static void check_key(Open& map, const Node& key) {
        if (key.kind != Node::Kind::scalar) {
            fail_at(key.location, "expected a name as the key");
        }
        if (const auto [first, is_new] = map.seen.emplace(key.text, key.location); !is_new) {
            Diagnostics diagnostics;
            diagnostics.error(key.location, fmt::format("repeated key '{}'", key.text));
            diagnostics.note(first->second, "it was first given here");
            diagnostics.throw_if_errors();
        }
    }

    Source source_;
    Node root_;
    Location latest_;
    std::vector<Open> open_;
    std::map<YAML::anchor_t, Node> anchors_;
    std::size_t documents_ = 0;
    std::size_t values_ = 0;
    std::size_t bytes_ = 0;
};

void refuse_control_characters(const Source& source) {
    for (std::uint32_t number = 1; number <= source->line_count(); ++number) {
        const std::string_view line = source->line(number);
        for (std::uint32_t at = 0; at < line.size(); ++at) {
            if (static_cast<unsigned char>(line[at]) < 0x20 && line[at] != '\t') {
                fail_at({source, number, at + 1}, "unexpected " + describe_character(line.substr(at)));
            }
        }
    }
}

/// The parser reports a tab or a no-break space as an unrelated error nearby, so look for those first.
void refuse_stray_text_near(const Location& where) {
    for (std::uint32_t number = std::max(where.line, 2U) - 1; number <= where.line + 1; ++number) {
        const std::string_view line = where.source->line(number);
        const auto place = [&](std::size_t at) {
            return Location{where.source, number, static_cast<std::uint32_t>(at + 1)};
        };
        const std::size_t content = line.find_first_not_of(" \t-");
        if (content != std::string_view::npos && line[content] != '#' && line.find('\t') < content) {
            fail_at(place(line.find('\t')), "YAML does not allow a tab in indentation; use spaces");
        }
        if (const std::size_t at = line.find("\u00A0"); at < line.find('#')) {
            fail_at(place(at), "unexpected " + describe_character(line.substr(at)));
        }
        if (line.starts_with("```")) {
            fail_at(place(0), "this is a Markdown fence, not YAML; delete the line");
        }
    }
}

[[noreturn]] void explain_syntax_error(const Source& source, const YAML::Exception& error,
                                       const TreeBuilder& builder) {
    using namespace YAML::ErrorMsg;
    const Location where = location_of_mark(source, error.mark);
    if (error.msg == EOF_IN_SCALAR) {
        fail_at(builder.latest(), "a quote that opens after this is never closed");
    }
    if (error.msg == END_OF_MAP_FLOW || error.msg == END_OF_SEQ_FLOW) {
        Diagnostics diagnostics;
        diagnostics.error(where,
                          fmt::format("expected ',' or '{}'", error.msg == END_OF_MAP_FLOW ? '}' : ']'));
        diagnostics.note(builder.innermost(), "to go with this");
        diagnostics.throw_if_errors();
    }
    refuse_stray_text_near(where);
    if (error.msg == MAP_VALUE || error.msg == END_OF_MAP || error.msg == END_OF_SEQ) {
        fail_at(where,
                "malformed YAML: check this line's indentation, the colon after each key, and that text "
                "with ': ' in it is in quotes");
    }
    fail_at(where, "malformed YAML: " + error.msg);
}

} // namespace

const Node* Node::find(std::string_view name) const {
    const auto found = std::ranges::find(items, name, &Node::key);
    return kind != Kind::map || found == items.end() ? nullptr : &*found;
}

Node parse_yaml(const Source& source) {
    if (source->text().size() > max_yaml_bytes) {
        fail_at({source}, "a YAML file may be at most " + format_bytes(max_yaml_bytes));
    }
    refuse_control_characters(source);
    // A final newline makes a block scalar the same however the file was saved. The comment after it makes
    // the parser detect an unclosed quote, which it misses at the start of a line.
    std::istringstream stream(std::string(source->text()) + (source->text().ends_with('\n') ? "#" : "\n#"));
    TreeBuilder builder(source);
    try {
        YAML::Parser parser(stream);
        while (parser.HandleNextDocument(builder)) {
        }
    } catch (const YAML::Exception& error) {
        explain_syntax_error(source, error, builder);
    }
    return builder.take_root();
}

} // namespace minuend
