#include "machines/subleq/asm/scope.hpp"

#include "machines/subleq/asm/cursor.hpp"

#include <fmt/core.h>

namespace minuend::esi {

Expression Scope::use(std::string_view name, const Site& site) {
    const std::uint32_t index = index_of(name, site);
    Name& entry = module_.names[index];
    if (entry.value && entry.binding != Binding::weak) {
        return *entry.value;
    }
    if (!entry.value && !entry.is_awaited) {
        entry.site = site;
    }
    entry.is_awaited = true;
    return {Expression::Base::symbol, index, 0};
}

bool Scope::is_defined(std::string_view name) {
    const std::optional<std::uint32_t> index = indices_.find(name);
    return (index && module_.names[*index].value) || module_.target.predefined.contains(name);
}

void Scope::define_label(std::string_view name, const Expression& value, const Site& site) {
    Name& entry = module_.names[index_of(name, site)];
    if (entry.value) {
        fail_redefined(name, entry);
    }
    entry.value = value;
    entry.is_label = true;
    entry.site = site;
}

void Scope::assign(std::string_view name, const Expression& value, const Site& site) {
    Name& entry = module_.names[index_of(name, site)];
    if (entry.is_label) {
        fail_redefined(name, entry);
    }
    entry.value = value;
    entry.site = site;
}

void Scope::bind(std::string_view name, Binding binding, const Site& site) {
    Name& entry = module_.names[index_of(name, site)];
    if (entry.binding != Binding::weak || binding != Binding::global) {
        entry.binding = binding;
    }
}

void Scope::define_numbered(std::uint64_t number, const Expression& value) {
    NumberedLabel& label = numbered_[number];
    if (label.next) {
        module_.names[*label.next].value = value;
    }
    label = {value, std::nullopt};
}

std::optional<Expression> Scope::previous_numbered(std::uint64_t number) {
    return numbered_[number].previous;
}

Expression Scope::next_numbered(std::uint64_t number, const Site& site) {
    std::optional<std::uint32_t>& next = numbered_[number].next;
    if (!next) {
        next = add({.text = fmt::format("{}f", number), .is_awaited = true, .site = site});
    }
    return {Expression::Base::symbol, *next, 0};
}

std::uint32_t Scope::index_of(std::string_view name, const Site& site) {
    if (const std::optional<std::uint32_t> index = indices_.find(name)) {
        return *index;
    }
    Name entry{.text = std::string(name), .site = site};
    if (const auto found = module_.target.predefined.find(name); found != module_.target.predefined.end()) {
        entry.fallback = found->second;
    }
    const std::uint32_t index = add(std::move(entry));
    indices_.add(index);
    return index;
}

std::uint32_t Scope::add(Name name) {
    module_.names.push_back(std::move(name));
    return static_cast<std::uint32_t>(module_.names.size() - 1);
}

void Scope::fail_redefined(std::string_view name, const Name& first) const {
    throw Mistake(fmt::format("'{}' is already defined, at {}:{}", name,
                              module_.inputs[first.site.input].name, first.site.line),
                  name.data());
}

} // namespace minuend::esi
