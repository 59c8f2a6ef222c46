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
    std::ranges::stable_sort(symbols_, {}, &Symbol::address);
}

std::optional<Address> SymbolTable::find(std::string_view name) const {
    const auto found = std::ranges::find(symbols_, name, &Symbol::name);
    return found == symbols_.end() ? std::nullopt : std::optional(found->address);
}

const Symbol* SymbolTable::nearest(Address address) const {
    const auto after = std::ranges::upper_bound(symbols_, address, {}, &Symbol::address);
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
