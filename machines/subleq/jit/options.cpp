#include "machines/subleq/jit/options.hpp"

#include "core/diagnostics.hpp"
#include "core/numbers.hpp"

#include <fmt/core.h>

namespace minuend::subleq::jit {

namespace {

constexpr std::pair<std::string_view, bool Options::*> switches[] = {
    {"translate", &Options::translate}, {"draft", &Options::draft},
    {"fold", &Options::fold},           {"pin", &Options::pin},
    {"propagate", &Options::propagate}, {"dead-writes", &Options::dead_writes},
    {"speculate", &Options::speculate}, {"inline", &Options::inlining},
    {"select", &Options::select},       {"tables", &Options::tables},
    {"link", &Options::link},           {"returns", &Options::returns},
    {"idle", &Options::idle},           {"eager", &Options::eager},
    {"stats", &Options::stats},         {"log", &Options::log},
};

void apply_option(Options& options, std::string_view item) {
    if (item.starts_with("cache=")) {
        options.cache_bytes = parse_unsigned(item.substr(6));
        if (options.cache_bytes < (1 << 16) || options.cache_bytes > (1 << 30)) {
            throw Error("MINUEND_JIT: the cache must hold from 65536 to 1073741824 bytes");
        }
        return;
    }
    const bool off = item.starts_with("no-");
    const std::string_view name = item.substr(off ? 3 : 0);
    std::vector<std::string> names;
    for (const auto& [known, member] : switches) {
        if (known == name) {
            options.*member = !off;
            return;
        }
        names.emplace_back(known);
    }
    throw Error(fmt::format("MINUEND_JIT: unknown switch '{}'{}", name, suggestion(name, names)));
}

} // namespace

Options parse_options(std::string_view list) {
    Options options;
    while (!list.empty()) {
        const std::string_view item = list.substr(0, list.find(','));
        apply_option(options, item);
        list.remove_prefix(std::min(list.size(), item.size() + 1));
    }
    return options;
}

} // namespace minuend::subleq::jit
