#include "machines/subleq/asm/debug_info.hpp"

#include "core/huge_pages.hpp"
#include "machines/esi/boot_area.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <map>
#include <numeric>
#include <utility>

namespace minuend::esi {

namespace {

Address address_of(const Module& module, const Expression& place) {
    return module.sections[place.index].address.value_or(0) + static_cast<Address>(place.offset);
}

bool is_inside_section(const Module& module, const Expression& place) {
    return static_cast<Address>(place.offset) < module.sections[place.index].size / module.target.unit_bytes;
}

bool is_listed(const Name& name) {
    return name.value && name.value->base == Expression::Base::section && is_listed_name(name.text) &&
           (name.is_label || name.binding != Binding::local);
}

} // namespace

SymbolTable collect_symbols(const Module& module) {
    std::vector<Symbol> symbols;
    if (module.has_boot_area) {
        symbols = module.target.registers;
        symbols.push_back({"__boot_jump", boot_jump});
    }
    symbols.reserve(symbols.size() + module.names.size() + module.stretches.size());
    std::map<Expression, const Stretch*> unnamed;
    for (const Stretch& stretch : module.stretches) {
        unnamed.emplace(stretch.start, &stretch);
    }
    // The last symbol at an address names what follows, so those that end a section go first.
    for (const bool inside : {false, true}) {
        for (const Name& name : module.names) {
            const Expression place = name.value.value_or(Expression());
            if (is_listed(name) && is_inside_section(module, place) == inside) {
                symbols.push_back({name.text, address_of(module, place)});
                unnamed.erase(place);
            }
        }
    }
    // Below every symbol a plain address misleads nobody, and says more.
    const Address lowest =
        symbols.empty() ? unlimited : std::ranges::min(symbols, {}, &Symbol::address).address;
    for (const auto& [place, stretch] : unnamed) {
        if (is_inside_section(module, place) && address_of(module, place) >= lowest) {
            symbols.push_back({fmt::format("{}({})", stretch->owner, module.sections[place.index].name),
                               address_of(module, place)});
        }
    }
    return SymbolTable(std::move(symbols));
}

/// A counting sort, as each section's pieces are in order already.
std::vector<SourceLine> collect_lines(const Module& module) {
    std::vector<std::size_t> next(module.sections.size());
    module.for_each_piece([&](const Piece& piece) { ++next[piece.section]; });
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
    module.for_each_piece([&](const Piece& piece) {
        if (const Section& section = module.sections[piece.section]; section.size != 0) {
            const Address address = section.address.value_or(0) + piece.offset / module.target.unit_bytes;
            lines[next[piece.section]++] = {address, module.locate(piece.site)};
        }
    });
    return lines;
}

} // namespace minuend::esi
