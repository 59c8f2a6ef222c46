#include "core/symbol_file.hpp"

#include "core/compression.hpp"
#include "core/diagnostics.hpp"
#include "core/files.hpp"
#include "core/numbers.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend {

namespace {

constexpr std::string_view symbol_file_signature = "minuend-symbols";
constexpr std::string_view symbol_file_version = "1";

/// A line of a symbol file: one word, then everything after it.
struct SymbolFileLine {
    std::string_view word;
    std::string_view rest;
};

SymbolFileLine split_symbol_line(std::string_view line) {
    constexpr std::string_view blanks = " \t";
    const auto trimmed = [&](std::string_view text) {
        text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
        return text.substr(0, text.find_last_not_of(blanks) + 1);
    };
    line = trimmed(line);
    const std::size_t gap = std::min(line.find_first_of(blanks), line.size());
    return {line.substr(0, gap), trimmed(line.substr(gap))};
}

/// Returns the header's line.
std::uint32_t check_symbol_file_header(const Source& source) {
    std::uint32_t number = 1;
    while (number < source->line_count() && split_symbol_line(source->line(number)).word.empty()) {
        ++number;
    }
    const auto [signature, version] = split_symbol_line(source->line(number));
    if (signature != symbol_file_signature) {
        fail_at({source, number, 1}, fmt::format("not a symbol file: the first line must be '{} {}'",
                                                 symbol_file_signature, symbol_file_version));
    }
    if (version != symbol_file_version) {
        fail_at({source, number, 1},
                fmt::format("this symbol file has version '{}', and Minuend reads version {}", version,
                            symbol_file_version));
    }
    return number;
}

Symbol parse_symbol_line(const SymbolFileLine& line, const Location& where) {
    if (line.rest.empty()) {
        fail_at(where, "expected an address and a name");
    }
    try {
        return {std::string(line.rest), parse_unsigned(line.word)};
    } catch (const Error& error) {
        fail_at(where, error.what());
    }
}

} // namespace

std::string format_symbols(const SymbolTable& symbols) {
    std::string text = fmt::format("{} {}\n", symbol_file_signature, symbol_file_version);
    for (const Symbol& symbol : symbols.all()) {
        text += fmt::format("{:#010x} {}\n", symbol.address, symbol.name);
    }
    return text;
}

SymbolTable parse_symbols(const Source& source) {
    std::vector<Symbol> symbols;
    for (std::uint32_t number = check_symbol_file_header(source) + 1; number <= source->line_count();
         ++number) {
        const SymbolFileLine line = split_symbol_line(source->line(number));
        if (!line.word.empty() && !line.word.starts_with('#')) {
            symbols.push_back(parse_symbol_line(line, {source, number, 1}));
        }
    }
    return SymbolTable(std::move(symbols));
}

std::string symbol_file_of(const std::string& image_path) {
    return std::string(unpacked_path(image_path)) + ".sym";
}

SymbolTable read_symbols_of(const std::string& image_path) {
    const std::string path = symbol_file_of(image_path);
    return file_exists(path) ? parse_symbols(SourceText::read(path)) : SymbolTable();
}

} // namespace minuend
