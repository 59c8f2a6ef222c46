#include "core/symbols.hpp"

#include "core/text/printable.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend {

SymbolTable::SymbolTable(std::vector<Symbol> symbols) : symbols_(std::move(symbols)) {
    // Names from an ELF file or a snapshot may hold control characters.
    for (Symbol& symbol : symbols_) {
        symbol.name = printable_line(symbol.name);
    }
    std::stable_sort(symbols_.begin(), symbols_.end(),
                     [](const Symbol& a, const Symbol& b) { return a.address < b.address; });
}

std::optional<Address> SymbolTable::find(std::string_view name) const {
    for (const Symbol& symbol : symbols_) {
        if (symbol.name == name) {
            return symbol.address;
        }
    }
    return std::nullopt;
}

const Symbol* SymbolTable::nearest(Address address) const {
    const auto after = std::partition_point(symbols_.begin(), symbols_.end(),
                                            [&](const Symbol& symbol) { return symbol.address <= address; });
    return after == symbols_.begin() ? nullptr : &*(after - 1);
}

std::string SymbolTable::describe(Address address) const {
    const Symbol* symbol = nearest(address);
    if (symbol == nullptr) {
        return {};
    }
    const Address offset = address - symbol->address;
    return offset == 0 ? symbol->name : fmt::format("{}+{:#x}", symbol->name, offset);
}

} // namespace minuend
