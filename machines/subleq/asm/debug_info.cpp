#include "machines/subleq/asm/linker.hpp"

#include "core/huge_pages.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <map>
#include <numeric>
#include <utility>

namespace minuend::subleq_asm {

namespace {

Address address_of(const Module& module, const Expression& value) {
    return module.sections[value.index].address.value_or(0) + static_cast<Address>(value.offset);
}

bool is_inside_section(const Module& module, const Expression& value) {
    return static_cast<Address>(value.offset) < module.sections[value.index].size / module.target.unit_bytes;
}

bool is_listed(const ModuleSymbol& symbol) {
    return symbol.value && symbol.value->base == Expression::Base::section && is_listed_name(symbol.name) &&
           (symbol.is_label || symbol.binding != Binding::local);
}

} // namespace

SymbolTable collect_symbols(const Module& module) {
    std::vector<Symbol> symbols;
    if (module.has_boot_area) {
        symbols = module.target.platform.registers;
        symbols.push_back({"__boot_jump", module.target.platform.boot_jump});
    }
    symbols.reserve(symbols.size() + module.symbols.size() + module.code_regions.size());
    std::map<Expression, const CodeRegion*> unnamed;
    for (const CodeRegion& region : module.code_regions) {
        unnamed.emplace(region.start, &region);
    }
    // Of the symbols at one address the last names the code there, so end-of-section labels go first.
    for (const bool inside : {false, true}) {
        for (const ModuleSymbol& symbol : module.symbols) {
            const Expression value = symbol.value.value_or(Expression());
            if (is_listed(symbol) && is_inside_section(module, value) == inside) {
                symbols.push_back({symbol.name, address_of(module, value)});
                unnamed.erase(value);
            }
        }
    }
    // Code below the lowest symbol cannot be attributed to a wrong one, so it needs no synthetic name.
    const Address lowest =
        symbols.empty() ? unlimited : std::ranges::min(symbols, {}, &Symbol::address).address;
    for (const auto& [value, region] : unnamed) {
        if (is_inside_section(module, value) && address_of(module, value) >= lowest) {
            symbols.push_back({fmt::format("{}({})", region->owner, module.sections[value.index].name),
                               address_of(module, value)});
        }
    }
    return SymbolTable(std::move(symbols));
}

/// A counting sort, as each section's ranges are in order already.
std::vector<SourceLine> collect_lines(const Module& module) {
    std::vector<std::size_t> next(module.sections.size());
    module.for_each_range([&](const EmittedRange& range) { ++next[range.section]; });
    std::vector<std::size_t> order(module.sections.size());
    std::iota(order.begin(), order.end(), 0);
    std::erase_if(order, [&](std::size_t index) { return module.sections[index].size == 0; });
    std::ranges::sort(order, {}, [&](std::size_t index) { return module.sections[index].address; });
    std::size_t count = 0;
    for (const std::size_t index : order) {
        count += std::exchange(next[index], count);
    }

    std::vector<SourceLine> lines;
    lines.reserve(count);
    prefer_huge_pages(reinterpret_cast<const std::uint8_t*>(lines.data()), count * sizeof(SourceLine));
    lines.resize(count);
    module.for_each_range([&](const EmittedRange& range) {
        if (const Section& section = module.sections[range.section]; section.size != 0) {
            const Address address = section.address.value_or(0) + range.offset / module.target.unit_bytes;
            lines[next[range.section]++] = {address, module.locate(range.position)};
        }
    });
    return lines;
}

} // namespace minuend::subleq_asm
