#include "machines/description/keys.hpp"

namespace minuend {
namespace {

constexpr std::uint64_t max_wait_states = 65'535;

/// A type may restate a common key, to require it or to give it a default.
std::vector<Key> with_own_keys(std::vector<Key> keys, const std::vector<Key>& own) {
    for (const Key& key : own) {
        std::erase_if(keys, [&](const Key& common) { return common.name == key.name; });
        keys.push_back(key);
    }
    return keys;
}

} // namespace

std::vector<Key> description_keys(const Registry& registry) {
    using enum Key::Type;
    return {
        format_version_key(),
        {.name = "name",
         .help = "The machine's name in reports. By default, the file's name without its extension."},
        {.name = "summary", .help = "One line about the machine."},
        {.name = "extends",
         .help = "The description to start from: a built-in name, or a path relative to this file."},
        {.name = "language",
         .type = choice,
         .help = "The assembler that takes this machine's source files.",
         .choices = names_of(registry.languages)},
        {.name = "clock_rate",
         .type = count,
         .help = "Cycles per second of virtual time.",
         .fallback = "1_000_000",
         .min = 1},
        {.name = "cpu",
         .type = any,
         .help = "The processor: its type, and that type's keys.",
         .required = true},
        {.name = "devices", .type = any, .help = "The devices on the bus, by name.", .fallback = "{}"},
    };
}

std::vector<Key> keys_of(const CpuType& type) {
    return with_own_keys({{.name = "type", .help = "The kind of CPU.", .required = true}}, type.keys);
}

std::vector<Key> keys_of(const DeviceType& type) {
    return with_own_keys(
        {
            {.name = "type", .help = "The kind of device.", .required = true},
            {.name = "at",
             .type = Key::Type::address,
             .help = "Its first address. A negative one counts back from the top of the address space."},
            {.name = "wait_states",
             .type = Key::Type::count,
             .help = "Extra clocks for each transfer to or from it.",
             .max = max_wait_states},
        },
        type.keys);
}

} // namespace minuend
