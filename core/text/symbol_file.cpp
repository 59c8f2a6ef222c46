#include "core/text/symbol_file.hpp"

#include "core/error.hpp"
#include "core/files.hpp"
#include "core/io/compression.hpp"
#include "core/numbers.hpp"
#include "core/text/word_lines.hpp"

#include <fmt/core.h>

namespace minuend {

namespace {

constexpr WordLineFormat symbol_format{"symbol file", "minuend-symbols", "1"};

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
    read_word_lines(source, symbol_format, [&](const WordLine& line) {
        if (line.rest.empty()) {
            throw Error("expected an address and a name");
        }
        symbols.push_back({std::string(line.rest), parse_unsigned(line.word)});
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

} // namespace minuend
