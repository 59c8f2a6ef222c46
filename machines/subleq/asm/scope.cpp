#include "machines/subleq/asm/scope.hpp"

#include <fmt/core.h>
#include <utility>

namespace minuend::subleq_asm {

Expression Scope::use(std::string_view name, const SourcePosition& position) {
    const std::uint32_t index = index_of(name, position);
    ModuleSymbol& symbol = module_.symbols[index];
    if (symbol.value && symbol.binding != Binding::weak) {
        return *symbol.value;
    }
    if (!std::exchange(symbol.is_referenced, true) && !symbol.value) {
        symbol.position = position;
    }
    return {Expression::Base::symbol, index, 0};
}

bool Scope::is_defined(std::string_view name) {
    const std::uint32_t index = probe(std::hash<std::string_view>{}(name), name).index;
    return (index != vacant && module_.symbols[index].value) || module_.target.predefined.contains(name);
}

void Scope::define(std::string_view name, const Expression& value, const SourcePosition& position,
                   bool is_label) {
    ModuleSymbol& symbol = module_.symbols[index_of(name, position)];
    if (symbol.value && (is_label || symbol.is_label)) {
        throw SyntaxError(fmt::format("'{}' is already defined, at {}:{}", name,
                                      module_.inputs[symbol.position.input].name, symbol.position.line),
                          name.data());
    }
    symbol.value = value;
    symbol.is_label = is_label;
    symbol.position = position;
}

void Scope::bind(std::string_view name, Binding binding, const SourcePosition& position) {
    ModuleSymbol& symbol = module_.symbols[index_of(name, position)];
    if (symbol.binding != Binding::weak || binding != Binding::global) {
        symbol.binding = binding;
    }
}

void Scope::define_numbered(std::uint64_t number, const Expression& value) {
    NumberedLabel& label = numbered_[number];
    if (label.next) {
        module_.symbols[*label.next].value = value;
    }
    label = {value, std::nullopt};
}

Expression Scope::next_numbered(std::uint64_t number, const SourcePosition& position) {
    std::optional<std::uint32_t>& next = numbered_[number].next;
    if (!next) {
        next = static_cast<std::uint32_t>(module_.symbols.size());
        module_.symbols.push_back(
            {.name = fmt::format("{}f", number), .is_referenced = true, .position = position});
    }
    return {Expression::Base::symbol, *next, 0};
}

Scope::Slot& Scope::probe(std::uint32_t hash, std::string_view name) {
    for (std::size_t at = hash;; ++at) {
        Slot& slot = slots_[at & (slots_.size() - 1)];
        if (slot.index == vacant || (slot.hash == hash && module_.symbols[slot.index].name == name)) {
            return slot;
        }
    }
}

std::uint32_t Scope::index_of(std::string_view name, const SourcePosition& position) {
    if (count_ == slots_.size() / 2) {
        for (const Slot& old : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
            if (old.index != vacant) {
                probe(old.hash, "") = old; // no symbol has an empty name
            }
        }
    }
    const auto hash = static_cast<std::uint32_t>(std::hash<std::string_view>{}(name));
    Slot& slot = probe(hash, name);
    if (slot.index == vacant) {
        ++count_;
        slot = {hash, static_cast<std::uint32_t>(module_.symbols.size())};
        module_.symbols.push_back({.name = std::string(name), .position = position});
        if (const auto found = module_.target.predefined.find(name);
            found != module_.target.predefined.end()) {
            module_.symbols.back().fallback = found->second;
        }
    }
    return slot.index;
}

} // namespace minuend::subleq_asm
