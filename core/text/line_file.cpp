#include "core/text/line_file.hpp"

#include "core/error.hpp"
#include "core/files.hpp"
#include "core/io/compression.hpp"
#include "core/numbers.hpp"
#include "core/text/word_lines.hpp"

#include <filesystem>
#include <fmt/core.h>
#include <map>

namespace minuend {

namespace {

constexpr WordLineFormat line_format{"line file", "minuend-lines", "1"};

} // namespace

std::string format_lines(const std::vector<SourceLine>& lines) {
    std::string text = fmt::format("{} {}\n", line_format.signature, line_format.version);
    const SourceText* current = nullptr;
    for (const auto& [address, location] : lines) {
        if (location.source && location.source.get() != current) {
            current = location.source.get();
            text += fmt::format("file {}\n",
                                std::filesystem::absolute(current->name()).lexically_normal().string());
        }
        text += fmt::format("{:#010x} {}\n", address, location.source ? location.line : 0);
    }
    return text;
}

std::vector<SourceLine> parse_lines(const Source& source) {
    std::vector<SourceLine> lines;
    std::map<std::string, Source> sources;
    Source current;
    read_word_lines(source, line_format, [&](const WordLine& row) {
        if (row.rest.empty()) {
            throw Error("expected an address and a line number, or 'file' and a path");
        }
        if (row.word == "file") {
            const std::string path = path_beside(source->name(), row.rest);
            Source& known = sources[path];
            current = known = known ? known : source_if_readable(path);
            return;
        }
        const Address address = parse_unsigned(row.word);
        const std::uint64_t number = parse_unsigned(row.rest);
        if (!lines.empty() && address < lines.back().address) {
            throw Error("the addresses must be in order");
        }
        if (number != 0 && (!current || number > UINT32_MAX)) {
            throw Error(current ? "the line number is too large" : "no 'file' row comes before this one");
        }
        lines.push_back(
            {address, number == 0 ? Location() : Location{current, static_cast<std::uint32_t>(number), 1}});
    });
    return lines;
}

std::string line_file_of(const std::string& image_path) {
    return std::string(unpacked_path(image_path)) + ".lines";
}

std::vector<SourceLine> read_lines_of(const std::string& image_path) {
    const std::string path = line_file_of(image_path);
    return file_exists(path) ? parse_lines(SourceText::read(path)) : std::vector<SourceLine>();
}

Source source_if_readable(const std::string& path) {
    try {
        // Reading a pipe or a device could block.
        if (std::error_code missing; std::filesystem::is_regular_file(path, missing)) {
            return SourceText::read(path);
        }
    } catch (const Error&) {
        // Line numbers are of use without the text.
    }
    return SourceText::from_bytes(path, "");
}

} // namespace minuend
