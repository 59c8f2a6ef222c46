#include "machines/subleq/asm/linker.hpp"

#include <fmt/core.h>

namespace minuend::subleq_asm {

namespace {

/// The column at which a statement has the word `name`, or else the statement's own column.
std::uint32_t column_of(std::string_view name, const Location& statement) {
    const std::string_view line = statement.source->line(statement.line);
    for (std::size_t at = statement.column - 1; (at = line.find(name, at)) != std::string_view::npos; ++at) {
        if ((at == 0 || !is_name_part(line[at - 1])) && Scanner(line.substr(at)).word() == name) {
            return static_cast<std::uint32_t>(at + 1);
        }
    }
    return statement.column;
}

/// An ELF file has no source lines, so all its undefined symbols go into one message.
[[noreturn]] void fail_for_elf(const Module& module, const std::vector<const ModuleSymbol*>& undefined,
                               std::uint32_t input, LibraryHints& hints) {
    std::string list;
    std::string endings;
    for (const ModuleSymbol* symbol : undefined) {
        if (symbol->position.input == input) {
            list += (list.empty() ? "'" : ", '") + symbol->name + "'";
            const std::string& hint = hints[symbol->name];
            endings += endings.find(hint) == std::string::npos ? hint : "";
        }
    }
    throw Error(fmt::format("cannot link {}: undefined symbol{} {}{}", module.inputs[input].name,
                            list.find(',') != std::string::npos ? "s" : "", list, endings));
}

std::string describe_undefined(const Module& module, const std::string& name, std::string hint) {
    if (is_digit(name.front())) {
        return fmt::format("no label '{}:' comes after '{}'", name.substr(0, name.size() - 1), name);
    }
    constexpr std::size_t max_candidates = 20'000;
    std::vector<std::string> candidates;
    for (const ModuleSymbol& other : module.symbols) {
        if (other.value && other.name == name) {
            hint =
                fmt::format("; {} defines it, but without .globl", module.inputs[other.position.input].name);
        } else if (other.value && candidates.size() < max_candidates) {
            candidates.push_back(other.name);
        }
    }
    for (const auto& entry : module.target.predefined) {
        candidates.push_back(entry.first);
    }
    return fmt::format("undefined symbol '{}'{}", name, hint.empty() ? suggestion(name, candidates) : hint);
}

void report_undefined(Module& module, const std::vector<const ModuleSymbol*>& undefined) {
    // Collecting hints is slow, so they are given only for the names that a compiler generates.
    const auto is_reserved = [](const auto& name) { return name.starts_with("__"); };
    LibraryHints hints;
    if (module.target.platform.library_hints != nullptr &&
        std::ranges::any_of(undefined, is_reserved, &ModuleSymbol::name)) {
        hints = module.target.platform.library_hints(module.target);
        std::erase_if(hints, [&](const auto& hint) { return !is_reserved(hint.first); });
    }
    for (const ModuleSymbol* symbol : undefined) {
        Location where = module.locate(symbol->position);
        if (where.source == nullptr) {
            fail_for_elf(module, undefined, symbol->position.input, hints);
        }
        where.column = column_of(symbol->name, where);
        module.diagnostics.error(where, describe_undefined(module, symbol->name, hints[symbol->name]));
    }
}

} // namespace

void collect_globals(Module& module) {
    module.globals.clear();
    for (std::uint32_t index = 0; index < module.symbols.size(); ++index) {
        const ModuleSymbol& symbol = module.symbols[index];
        if (!symbol.is_exported()) {
            continue;
        }
        std::uint32_t& chosen = module.globals.try_emplace(symbol.name, index).first->second;
        if (symbol.binding == Binding::global && module.symbols[chosen].binding == Binding::weak) {
            chosen = index;
        } else if (symbol.binding == Binding::global && chosen != index) {
            module.diagnostics.error(module.locate(symbol.position),
                                     fmt::format("the global symbol '{}' is defined twice", symbol.name));
            module.diagnostics.note(module.locate(module.symbols[chosen].position),
                                    "the first definition is here");
        }
    }
}

std::map<std::string_view, Address> linker_symbols(const Module& module) {
    return {{"_end", module.bounds.end},
            {"__init_array_start", module.bounds.constructors_start},
            {"__init_array_end", module.bounds.constructors_end}};
}

void resolve_imports(Module& module) {
    const auto provided = linker_symbols(module);
    std::vector<const ModuleSymbol*> undefined;
    for (std::uint32_t index = 0; index < module.symbols.size(); ++index) {
        ModuleSymbol& symbol = module.symbols[index];
        if (!symbol.is_referenced || (symbol.value && symbol.binding != Binding::weak)) {
            continue;
        }
        if (const auto global = module.globals.find(symbol.name); global != module.globals.end()) {
            symbol.value = global->second == index ? symbol.value
                                                   : Expression{Expression::Base::symbol, global->second, 0};
        } else if (const auto own = provided.find(symbol.name); own != provided.end()) {
            symbol.fallback = static_cast<std::int64_t>(own->second);
        } else if (symbol.binding == Binding::weak) {
            symbol.fallback = symbol.fallback.value_or(0);
        } else if (!symbol.fallback) {
            undefined.push_back(&symbol);
        }
    }
    report_undefined(module, undefined);
    module.diagnostics.throw_if_errors();
}

} // namespace minuend::subleq_asm
