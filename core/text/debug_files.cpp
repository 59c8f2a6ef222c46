#include "core/text/debug_files.hpp"

#include "core/diagnostics.hpp"
#include "core/files.hpp"
#include "core/io/compression.hpp"
#include "core/numbers.hpp"
#include "core/text/scanner.hpp"

#include <filesystem>
#include <fmt/core.h>
#include <map>

namespace minuend {

namespace {

struct DebugFormat {
    std::string_view name;
    std::string_view signature; ///< the file's first word, which the version follows
    std::string_view version;
};

constexpr DebugFormat symbol_format{"symbol file", "minuend-symbols", "1"};
constexpr DebugFormat line_format{"line file", "minuend-lines", "1"};

void check_debug_header(const DebugFormat& format, std::string_view signature, std::string_view version) {
    if (signature != format.signature) {
        throw Error(fmt::format("not a {}: the first line must be '{} {}'", format.name, format.signature,
                                format.version));
    }
    if (version != format.version) {
        throw Error(fmt::format("this {} has version '{}', and Minuend reads version {}", format.name,
                                version, format.version));
    }
}

/// Checks the header, then calls `take(first_word, rest)` for each line that is not blank or a comment. An
/// Error becomes a SourceError at its line.
template <typename Take>
void read_debug_rows(const Source& source, const DebugFormat& format, const Take& take) {
    const std::uint32_t last = std::max(source->line_count(), 1U);
    bool has_header = false;
    for (std::uint32_t number = 1; number <= last; ++number) {
        Scanner scanner(source->line(number));
        const std::string_view word = scanner.take_while([](char c) { return !is_blank(c); });
        try {
            if (!has_header && (!word.empty() || number == last)) {
                check_debug_header(format, word, trim(scanner.rest()));
                has_header = true;
            } else if (!word.empty() && !word.starts_with('#')) {
                take(word, trim(scanner.rest()));
            }
        } catch (const Error& error) {
            fail_at({source, number, 1}, error.what());
        }
    }
}

} // namespace

std::string format_symbols(const SymbolTable& symbols) {
    std::string text = fmt::format("{} {}\n", symbol_format.signature, symbol_format.version);
    for (const Symbol& symbol : symbols.all()) {
        text += fmt::format("{:#010x} {}\n", symbol.address, symbol.name);
    }
    return text;
}

SymbolTable parse_symbols(const Source& source) {
    std::vector<Symbol> symbols;
    read_debug_rows(source, symbol_format, [&](std::string_view word, std::string_view rest) {
        if (rest.empty()) {
            throw Error("expected an address and a name");
        }
        symbols.push_back({std::string(rest), parse_unsigned(word)});
    });
    return SymbolTable(std::move(symbols));
}

std::string symbol_file_of(const std::string& image_path) {
    return std::string(unpacked_path(image_path)) + ".sym";
}

SymbolTable read_symbols_of(const std::string& image_path) {
    const std::string path = symbol_file_of(image_path);
    return file_exists(path) ? parse_symbols(SourceText::read(path)) : SymbolTable();
}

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
    read_debug_rows(source, line_format, [&](std::string_view word, std::string_view rest) {
        if (rest.empty()) {
            throw Error("expected an address and a line number, or 'file' and a path");
        }
        if (word == "file") {
            const std::string path = path_beside(source->name(), rest);
            Source& known = sources[path];
            current = known = known ? known : source_if_readable(path);
            return;
        }
        const Address address = parse_unsigned(word);
        const std::uint64_t number = parse_unsigned(rest);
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
        // Line numbers are useful even without the text.
    }
    return SourceText::from_bytes(path, "");
}

} // namespace minuend
