#include "machines/subleq/asm/globals.hpp"

#include "machines/subleq/asm/cursor.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::esi {

namespace {

std::optional<Address> linker_symbol(std::string_view name, const Layout& layout) {
    const std::pair<std::string_view, Address> symbols[] = {
        {"_end", layout.end},
        {"__init_array_start", layout.constructors_start},
        {"__init_array_end", layout.constructors_end},
    };
    for (const auto& [known, address] : symbols) {
        if (known == name) {
            return address;
        }
    }
    return std::nullopt;
}

/// The column at which a statement spells out `name`, or else the statement's own.
std::uint32_t column_of(std::string_view name, const Location& statement) {
    const std::string_view line = statement.source->line(statement.line);
    for (std::size_t at = statement.column - 1; (at = line.find(name, at)) != std::string_view::npos; ++at) {
        if ((at == 0 || !is_name_part(line[at - 1])) && Cursor(line.substr(at)).word() == name) {
            return static_cast<std::uint32_t>(at + 1);
        }
    }
    return statement.column;
}

/// An ELF file has no lines to point at, so all that it lacks goes into one message.
[[noreturn]] void fail_for_elf(const Module& module, const std::vector<const Name*>& undefined,
                               std::uint32_t input, LibraryAdvice& advice) {
    std::string list;
    std::vector<std::string> hints;
    for (const Name* name : undefined) {
        if (name->site.input == input) {
            list += (list.empty() ? "'" : ", '") + name->text + "'";
            if (std::string hint = advice.advice_for(name->text); std::ranges::count(hints, hint) == 0) {
                hints.push_back(std::move(hint));
            }
        }
    }
    const bool several = list.find(',') != std::string::npos;
    for (const std::string& hint : hints) {
        list += hint;
    }
    throw Error(fmt::format("cannot link {}: undefined symbol{} {}", module.inputs[input].name,
                            several ? "s" : "", list));
}

} // namespace

Globals::Globals(Module& module) : module_(module), advice_(module.target) {
    for (std::uint32_t index = 0; index < module.names.size(); ++index) {
        const Name& name = module.names[index];
        if (!name.value || name.binding == Binding::local) {
            continue;
        }
        const std::uint32_t* earlier = indices_.find(name.text);
        if (earlier == nullptr ||
            (module.names[*earlier].binding == Binding::weak && name.binding != Binding::weak)) {
            indices_[name.text] = index;
        } else if (name.binding == Binding::global) {
            module.diagnostics.error(module.locate(name.site),
                                     fmt::format("the global symbol '{}' is defined twice", name.text));
            module.diagnostics.note(module.locate(module.names[*earlier].site),
                                    "the first definition is here");
        }
    }
}

void Globals::resolve_imports(const Layout& layout) {
    std::vector<const Name*> undefined;
    for (std::uint32_t index = 0; index < module_.names.size(); ++index) {
        Name& name = module_.names[index];
        if (!name.is_awaited || (name.value && name.binding != Binding::weak)) {
            continue;
        }
        if (const std::uint32_t* global = indices_.find(name.text)) {
            name.value = *global == index ? name.value : Expression{Expression::Base::symbol, *global, 0};
        } else if (const auto address = linker_symbol(name.text, layout)) {
            name.fallback = static_cast<std::int64_t>(*address);
        } else if (name.binding == Binding::weak) {
            name.fallback = name.fallback.value_or(0);
        } else if (!name.fallback) {
            undefined.push_back(&name);
        }
    }
    for (const Name* name : undefined) {
        if (module_.inputs[name->site.input].source == nullptr) {
            fail_for_elf(module_, undefined, name->site.input, advice_);
        }
        report_undefined(*name);
    }
    module_.diagnostics.throw_if_errors();
}

void Globals::report_undefined(const Name& name) {
    Location where = module_.locate(name.site);
    where.column = column_of(name.text, where);
    if (is_digit(name.text.front())) {
        module_.diagnostics.error(where, fmt::format("no label '{}:' comes after '{}'",
                                                     name.text.substr(0, name.text.size() - 1), name.text));
        return;
    }
    constexpr std::size_t most_candidates = 20'000;
    std::vector<std::string> candidates;
    std::string hint = advice_.advice_for(name.text);
    for (const Name& other : module_.names) {
        if (other.value && other.text == name.text) {
            hint = fmt::format("; {} defines it, but without .globl", module_.inputs[other.site.input].name);
        } else if (other.value && candidates.size() < most_candidates) {
            candidates.push_back(other.text);
        }
    }
    for (const auto& entry : module_.target.predefined) {
        candidates.push_back(entry.first);
    }
    module_.diagnostics.error(where, fmt::format("undefined symbol '{}'{}", name.text,
                                                 hint.empty() ? suggestion(name.text, candidates) : hint));
}

std::optional<Expression> Globals::find(std::string_view name) {
    if (const std::uint32_t* index = indices_.find(name)) {
        return module_.names[*index].value;
    }
    const auto local = std::ranges::find_if(
        module_.names, [&](const Name& each) { return each.value && each.text == name; });
    return local == module_.names.end() ? std::nullopt : local->value;
}

} // namespace minuend::esi
