#include "frontend/suite/rewrite.hpp"

#include "core/diagnostics.hpp"
#include "frontend/suite/checks.hpp"

#include <algorithm>
#include <map>

namespace minuend::suite {
namespace {

constexpr std::size_t npos = std::string_view::npos;

struct Edit {
    std::size_t begin = 0;
    std::size_t end = 0;
    std::string text;
};

std::size_t offset_of(const Location& where) {
    const std::string_view line = where.source->line(where.line);
    return line.data() - where.source->text().data() + std::min<std::size_t>(where.column - 1, line.size());
}

std::size_t end_of_line(std::string_view text, std::size_t at) {
    return std::min(text.find('\n', at), text.size());
}

std::size_t skip_any(std::string_view text, std::size_t at, std::string_view characters) {
    return std::min(text.find_first_not_of(characters, at), text.size());
}

/// Past the `&anchor` or `!!tag` that may stand before a value.
std::size_t skip_properties(std::string_view text, std::size_t at) {
    while (at < text.size() && (text[at] == '&' || text[at] == '!')) {
        at = skip_any(text, text.find_first_of(" \t\n", at), " \t\n");
    }
    return at;
}

bool starts_comment(std::string_view text, std::size_t at) {
    return text[at] == '#' && (at == 0 || std::string_view(" \t\n").find(text[at - 1]) != npos);
}

std::size_t end_of_quoted(std::string_view text, std::size_t at) {
    const char quote = text[at++];
    for (; at < text.size(); ++at) {
        if (text.substr(at).starts_with(quote == '"' ? "\\" : "''")) {
            ++at;
        } else if (text[at] == quote) {
            return at + 1;
        }
    }
    return text.size();
}

std::size_t end_of_brackets(std::string_view text, std::size_t at) {
    int depth = 0;
    do {
        if (text[at] == '"' || text[at] == '\'') {
            at = end_of_quoted(text, at);
        } else if (starts_comment(text, at)) {
            at = end_of_line(text, at);
        } else {
            depth += text[at] == '[' || text[at] == '{' ? 1 : text[at] == ']' || text[at] == '}' ? -1 : 0;
            ++at;
        }
    } while (depth > 0 && at < text.size());
    return at;
}

std::size_t end_of_plain(std::string_view text, std::size_t at, bool in_flow) {
    const std::string_view terminators = in_flow ? "\n,]}" : "\n";
    std::size_t end = at;
    for (; at < text.size() && terminators.find(text[at]) == npos && !starts_comment(text, at); ++at) {
        end = text[at] == ' ' || text[at] == '\t' ? end : at + 1;
    }
    return end;
}

/// The end of the lines after the one at `at` that are indented as far as the first of them, if that
/// is further than `outer`.
std::size_t end_of_indented_lines(std::string_view text, std::size_t at, std::size_t outer) {
    std::size_t end = end_of_line(text, at);
    std::size_t needed = 0;
    for (std::size_t line = end + 1; line < text.size(); line = end_of_line(text, line) + 1) {
        const std::size_t indent = skip_any(text, line, " ") - line;
        if (line + indent == end_of_line(text, line)) {
            continue;
        }
        needed = needed == 0 ? std::max(indent, outer + 1) : needed;
        if (indent < needed) {
            break;
        }
        end = end_of_line(text, line);
    }
    return end;
}

/// A collection in block style ends where its last item does.
std::size_t end_of_value(std::string_view text, const Node& node, bool in_flow) {
    const std::size_t at = skip_properties(text, offset_of(node.location));
    const char first = at < text.size() ? text[at] : '\n';
    if (first == '"' || first == '\'') {
        return end_of_quoted(text, at);
    }
    if (first == '[' || first == '{') {
        return end_of_brackets(text, at);
    }
    if (first == '|' || first == '>') {
        return end_of_indented_lines(text, at, std::max(node.key_location.column, 1U) - 1);
    }
    return node.items.empty() || first == '*' ? end_of_plain(text, at, in_flow)
                                              : end_of_value(text, node.items.back(), false);
}

/// Whether text survives as a `|` block, even in an editor that strips trailing blanks.
bool suits_block(std::string_view value) {
    const auto is_plain = [](char byte) { return byte == '\n' || (byte >= ' ' && byte <= '~'); };
    return std::ranges::count(value, '\n') > 1 && value.ends_with('\n') && !value.ends_with("\n\n") &&
           value.find_first_of(" \n") != 0 && value.find(" \n") == npos &&
           std::ranges::all_of(value, is_plain);
}

std::string block_lines(std::string_view value, std::size_t indent) {
    std::string lines;
    for (std::size_t line = 0; line < value.size(); line = end_of_line(value, line) + 1) {
        const std::string_view content = value.substr(line, end_of_line(value, line) - line);
        lines += '\n' + std::string(content.empty() ? 0 : indent, ' ');
        lines += content;
    }
    return lines;
}

/// The span of a value, with the blanks before it if it follows a key.
Edit span_of(std::string_view text, const Node& node, bool in_flow) {
    if (node.key.empty()) {
        return {skip_properties(text, offset_of(node.location)), end_of_value(text, node, in_flow)};
    }
    const std::size_t key = offset_of(node.key_location);
    const std::size_t after_key =
        text[key] == '"' || text[key] == '\'' ? end_of_quoted(text, key) : key + node.key.size();
    const std::size_t after_colon = std::min(text.find(':', after_key), text.size() - 1) + 1;
    if (node.kind == Node::Kind::null) {
        const std::size_t word = skip_any(text, after_colon, " \t");
        const std::size_t end = end_of_plain(text, word, in_flow);
        const bool before_comment = end == word && word < text.size() && text[word] == '#';
        return {after_colon, before_comment ? after_colon : end, " "};
    }
    const std::size_t begin = skip_properties(text, offset_of(node.location));
    if (text[begin] == '-' && node.kind == Node::Kind::list) {
        return {after_colon, end_of_value(text, node, in_flow), " "};
    }
    return {begin, end_of_value(text, node, in_flow)};
}

Edit edit_for(std::string_view text, const Replacement& replacement) {
    const Node& node = *replacement.node;
    const char opener = text[skip_properties(text, offset_of(replacement.parent->location))];
    const bool in_flow = opener == '{' || opener == '[';
    Edit edit = span_of(text, node, in_flow);
    // A block's comment stands on its first line, and any other value's after its end.
    std::string_view comment;
    const bool was_block = edit.begin < text.size() && (text[edit.begin] == '|' || text[edit.begin] == '>');
    if (!in_flow) {
        const std::size_t from = was_block ? skip_any(text, edit.begin, "|>+-0123456789") : edit.end;
        comment = text.substr(from, end_of_line(text, from) - from);
        edit.end = end_of_line(text, edit.end);
    }
    const std::size_t key_indent = std::max(node.key_location.column, 1U) - 1;
    // A block would absorb a following comment that is indented further than the key.
    if (replacement.is_text && !in_flow && suits_block(replacement.value) &&
        end_of_indented_lines(text, edit.end, key_indent) == edit.end) {
        edit.text += "|" + std::string(comment) + block_lines(replacement.value, key_indent + 2);
    } else {
        edit.text +=
            (replacement.is_text ? quote_text(replacement.value) : replacement.value) + std::string(comment);
    }
    return edit;
}

using NewValues = std::map<const Node*, Node>;

/// The first node of `old` whose counterpart is not what it should have become, or null.
const Node* first_difference(const Node& old, const Node& now, const NewValues& values) {
    const auto replaced = values.find(&old);
    const Node& wanted = replaced == values.end() ? old : replaced->second;
    if (wanted.kind != now.kind || wanted.text != now.text || old.key != now.key ||
        wanted.items.size() != now.items.size()) {
        return &old;
    }
    for (std::size_t index = 0; index < now.items.size(); ++index) {
        if (const Node* difference = first_difference(wanted.items[index], now.items[index], values)) {
            return replaced == values.end() ? difference : &old;
        }
    }
    return nullptr;
}

[[noreturn]] void refuse_rewrite(const Node& node) {
    fail_at(node.location,
            "cannot update this value in place, since it is shared through an alias or laid out unusually; "
            "write it on one line, or leave it empty");
}

} // namespace

std::string rewrite_values(const Source& source, const Node& document,
                           const std::vector<Replacement>& replacements) {
    const std::string_view text = source->text();
    std::map<std::size_t, Edit> edits;
    NewValues values;
    for (const Replacement& replacement : replacements) {
        Edit edit = edit_for(text, replacement);
        edits.emplace(edit.begin, std::move(edit));
        values[replacement.node] =
            replacement.is_text ? Node{.kind = Node::Kind::scalar, .text = replacement.value}
                                : parse_yaml(SourceText::from_bytes("the new value", replacement.value));
    }
    std::string result;
    std::size_t copied = 0;
    for (const auto& [begin, edit] : edits) {
        result += text.substr(copied, begin - std::min(begin, copied));
        result += edit.text;
        copied = edit.end;
    }
    result += text.substr(copied);

    Node reread;
    try {
        reread = parse_yaml(SourceText::from_bytes(source->name(), result));
    } catch (const SourceError&) {
        refuse_rewrite(*replacements.front().node);
    }
    if (const Node* difference = first_difference(document, reread, values)) {
        refuse_rewrite(*difference);
    }
    return result;
}

} // namespace minuend::suite
