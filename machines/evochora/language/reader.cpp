#include "machines/evochora/language/passes.hpp"

#include "core/files.hpp"
#include "core/numbers.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <set>

namespace minuend::evochora {

namespace {

constexpr std::size_t max_source_lines = 2'000'000;
constexpr std::size_t max_line_tokens = 256;
constexpr std::size_t max_file_depth = 64;

std::size_t end_of_token(std::string_view text, std::size_t start) {
    const auto column = [](std::size_t offset) { return static_cast<std::uint32_t>(offset + 1); };
    if (text[start] == '"') {
        const std::size_t close = text.find('"', start + 1);
        if (close == std::string_view::npos) {
            throw SyntaxError{column(start), "this quote is not closed"};
        }
        return close + 1;
    }
    const std::size_t end = std::min(text.find_first_of(" \t#", start), text.size());
    for (std::size_t at = start; at < end; ++at) {
        const auto byte = static_cast<unsigned char>(text[at]);
        if (byte == ',' || byte == ';') {
            throw SyntaxError{column(at), byte == ',' ? "unexpected ','; operands are split by spaces alone"
                                                      : "unexpected ';'; a comment starts with #"};
        }
        if (byte < ' ' || byte > '~') {
            throw SyntaxError{column(at), "unexpected " + describe_character(text.substr(at))};
        }
    }
    return end;
}

std::vector<Token> split_tokens(std::string_view text) {
    std::vector<Token> tokens;
    std::size_t start = text.find_first_not_of(" \t");
    while (start != std::string_view::npos && text[start] != '#') {
        const std::size_t end = end_of_token(text, start);
        tokens.push_back(
            {std::string(text.substr(start, end - start)), static_cast<std::uint32_t>(start + 1)});
        if (tokens.size() > max_line_tokens) {
            reject(tokens.back(), fmt::format("a line may have at most {} words", max_line_tokens));
        }
        start = text.find_first_not_of(" \t", end);
    }
    return tokens;
}

/// Reads files recursively, following `.FILE`.
class LineReader {
public:
    LineReader(const std::vector<std::string>& folders, Diagnostics& diagnostics)
        : folders_(folders), diagnostics_(diagnostics) {}

    /// Skips a file that has already been read, so several libraries can include the same one.
    void read(const Source& source) {
        const std::string path = path_beside("", source->name());
        if (!seen_.insert(path).second) {
            return;
        }
        open_.push_back(path);
        for (std::uint32_t number = 1; number <= source->line_count(); ++number) {
            Line line{source, number};
            report_errors(diagnostics_, line, [&] { take(line); });
        }
        open_.pop_back();
    }

    std::vector<Line> finish() { return std::move(lines_); }

private:
    void take(Line& line) {
        line.tokens = split_tokens(line.source->line(line.number));
        if (line.tokens.empty()) {
            return;
        }
        if (line.head() == ".FILE") {
            include(line);
        } else if (lines_.size() < max_source_lines) {
            lines_.push_back(std::move(line));
        } else {
            fail_at(line.location(),
                    fmt::format("a program may have at most {} statements", with_commas(max_source_lines)));
        }
    }

    void include(const Line& line) {
        expect_operands(line, 1, ".FILE \"path\"");
        const Token& name = line.tokens[1];
        const std::string path = find(line, name);
        if (std::ranges::find(open_, path) != open_.end()) {
            reject(name, fmt::format(".FILE goes round in a loop: '{}' is still being read", path));
        }
        if (open_.size() >= max_file_depth) {
            fail_at(line.location(), fmt::format(".FILE goes more than {} files deep", max_file_depth));
        }
        if (seen_.contains(path)) {
            return;
        }
        Source source;
        try {
            source = SourceText::read(path);
        } catch (const Error& error) {
            reject(name, error.what());
        }
        read(source);
    }

    std::string find(const Line& line, const Token& quoted) const {
        if (!quoted.text.starts_with('"')) {
            reject(quoted, "the path goes in double quotes");
        }
        const std::string name = quoted.text.substr(1, quoted.text.size() - 2);
        std::vector<std::string> paths{path_beside(line.source->name(), name)};
        for (const std::string& folder : folders_) {
            paths.push_back(path_beside(folder + "/", name));
        }
        const auto found = std::ranges::find_if(paths, file_exists);
        if (found == paths.end()) {
            reject(quoted, fmt::format("there is no file '{}'", paths.front()));
        }
        return *found;
    }

    const std::vector<std::string>& folders_;
    Diagnostics& diagnostics_;
    std::set<std::string> seen_;
    std::vector<std::string> open_;
    std::vector<Line> lines_;
};

} // namespace

std::vector<Line> read_lines(const std::vector<Source>& sources,
                             const std::vector<std::string>& include_folders, Diagnostics& diagnostics) {
    LineReader reader(include_folders, diagnostics);
    for (const Source& source : sources) {
        reader.read(source);
    }
    return reader.finish();
}

} // namespace minuend::evochora
