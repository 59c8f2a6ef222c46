#pragma once

#include "core/types.hpp"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace minuend {

struct Symbol {
    std::string name;
    Address address = 0;
};

/// Names for addresses, as traces, faults and the debugger show them.
class SymbolTable {
public:
    SymbolTable() = default;
    explicit SymbolTable(std::vector<Symbol> symbols);

    /// In address order.
    const std::vector<Symbol>& all() const { return symbols_; }
    std::optional<Address> find(std::string_view name) const;
    /// The last symbol at or below `address`, or null.
    const Symbol* nearest(Address address) const;
    /// "main+0x18", "main", or "" if no symbol lies at or below `address`.
    std::string describe(Address address) const;

private:
    std::vector<Symbol> symbols_;
};

} // namespace minuend
