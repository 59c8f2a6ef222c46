#include "machines/subleq/jit/options.hpp"

#include "core/diagnostics.hpp"
#include "core/numbers.hpp"

#include <fmt/core.h>
#include <optional>
#include <vector>

namespace minuend::subleq::jit {

namespace {

constexpr std::pair<std::string_view, bool Options::*> switches[] = {
    {"translate", &Options::translate},
    {"baseline", &Options::baseline},
    {"fold", &Options::fold},
    {"pin", &Options::pin},
    {"propagate", &Options::propagate},
    {"dead-writes", &Options::dead_writes},
    {"merge", &Options::merge},
    {"speculate", &Options::speculate},
    {"inline", &Options::inlining},
    {"select", &Options::select},
    {"tables", &Options::tables},
    {"closed-forms", &Options::closed_forms},
    {"share", &Options::share},
    {"prologues", &Options::prologues},
    {"vectors", &Options::vectors},
    {"link", &Options::link},
    {"returns", &Options::returns},
    {"idle", &Options::idle},
    {"eager", &Options::eager},
    {"stats", &Options::stats},
    {"log", &Options::log},
    {"verify", &Options::verify},
    {"dump", &Options::dump},
    {"output", &Options::output},
    {"ports", &Options::ports},
};

std::vector<std::string_view> items_of(std::string_view list) {
    std::vector<std::string_view> items;
    while (!list.empty()) {
        items.push_back(list.substr(0, list.find(',')));
        list.remove_prefix(std::min(list.size(), items.back().size() + 1));
    }
    return items;
}

/// Reads an item that turns the JIT on or off. The spellings include those of the CMake option.
std::optional<bool> on_or_off(std::string_view item) {
    if (item == "1" || item == "on" || item == "ON") {
        return true;
    }
    if (item == "0" || item == "off" || item == "OFF") {
        return false;
    }
    return std::nullopt;
}

void apply_option(Options& options, std::string_view item) {
    if (on_or_off(item).has_value()) {
        return;
    }
    if (item.starts_with("cache=")) {
        options.cache_bytes = parse_unsigned(item.substr(6));
        if (options.cache_bytes < (1 << 16) || options.cache_bytes > (1 << 30)) {
            throw Error("the cache must hold from 65536 to 1073741824 bytes");
        }
        return;
    }
    const bool off = item.starts_with("no-");
    std::string_view name = item.substr(off ? 3 : 0);
    name = name == "draft" ? "baseline" : name; // the released name of this switch
    std::vector<std::string> names;
    for (const auto& [known, member] : switches) {
        if (known == name) {
            options.*member = !off;
            return;
        }
        names.emplace_back(known);
    }
    throw Error(fmt::format("unknown switch '{}'{}", name, suggestion(name, names)));
}

} // namespace

Options parse_options(std::string_view list) {
    Options options;
    for (const std::string_view item : items_of(list)) {
        apply_option(options, item);
    }
    return options;
}

std::vector<std::string_view> optimisation_switches() {
    std::vector<std::string_view> names;
    for (const auto& [name, member] : switches) {
        if (Options{}.*member) {
            names.push_back(name);
        }
    }
    return names;
}

bool turns_jit_off(std::string_view list) {
    bool on = true;
    for (const std::string_view item : items_of(list)) {
        on = on_or_off(item).value_or(on);
    }
    return !on;
}

} // namespace minuend::subleq::jit
