#include "core/error.hpp"
#include "core/files.hpp"
#include "core/numbers.hpp"
#include "core/scripted_host.hpp"
#include "core/text/printable.hpp"
#include "frontend/cli/command.hpp"
#include "frontend/cli/failures.hpp"
#include "machines/builder.hpp"
#include "machines/description/keys.hpp"
#include "machines/description/schema.hpp"
#include "machines/loader.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace minuend {
namespace {

struct CatalogOptions {
    std::string machine;
    std::vector<std::string> overrides;
    bool schema = false;
    bool keys = false;
};

using Rows = std::vector<std::vector<std::string>>;

std::string aligned_columns(const Rows& rows, std::string_view indent) {
    std::vector<std::size_t> widths;
    for (const auto& row : rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (std::size_t column = 0; column < row.size(); ++column) {
            widths[column] = std::max(widths[column], row[column].size());
        }
    }
    std::string text;
    for (const auto& row : rows) {
        std::string line(indent);
        for (std::size_t column = 0; column < row.size(); ++column) {
            line += fmt::format("{:{}}  ", row[column], widths[column]);
        }
        std::ranges::replace(line, '\n', ' ');
        text += printable_line(line.substr(0, line.find_last_not_of(' ') + 1)) + '\n';
    }
    return text;
}

std::string list_machines(const Registry& registry) {
    Rows rows;
    for (const std::string& name : builtin_description_names()) {
        rows.push_back({name, load_description(registry, name).summary});
    }
    return aligned_columns(rows, "");
}

std::vector<std::string> memory_map_row(const Bus& bus, const Bus::Slot& slot) {
    const BusShape& shape = bus.shape();
    const std::uint64_t words = slot.device->words();
    const Device::Role role = slot.device->role();
    const bool is_memory = role == Device::Role::ram || role == Device::Role::rom;
    const auto hex = [&](Address address) {
        return fmt::format("0x{:0{}X}", address, std::min(shape.address_bits, 32U) / 4);
    };
    if (words == 0) {
        return {is_memory ? hex(slot.at) : "-",
                "-",
                slot.name,
                slot.type,
                "-",
                is_memory ? "as long as the program" : "no address of its own"};
    }
    const Bus::Region* region = bus.region_at(slot.at);
    const bool overlays = !is_memory && role != Device::Role::port && slot.own_words.size() == 0;
    return {hex(slot.at),
            hex(slot.at + (words << shape.address_shift) - 1),
            slot.name,
            slot.type,
            std::to_string(region == nullptr ? 0 : region->wait_states),
            format_bytes(words * shape.word_bytes()) + (overlays ? ", over memory" : "")};
}

std::string memory_map(const Bus& bus) {
    std::vector<const Bus::Slot*> slots;
    for (const Bus::Slot& slot : bus.slots()) {
        slots.push_back(&slot);
    }
    std::ranges::stable_sort(slots, {}, [](const Bus::Slot* slot) {
        return std::pair(slot->device->words() == 0 && slot->device->role() == Device::Role::port, slot->at);
    });
    Rows rows{{"first", "last", "device", "type", "waits", "size"}};
    for (const Bus::Slot* slot : slots) {
        rows.push_back(memory_map_row(bus, *slot));
    }
    return fmt::format("# Memory map, in {} addresses:\n{}", bus.shape().address_shift == 0 ? "word" : "byte",
                       aligned_columns(rows, "#   "));
}

std::string engine_list(const Registry& registry, const Machine& machine) {
    Rows rows;
    for (const std::string& name : engines_for(registry, machine)) {
        rows.push_back({name, rows.empty() ? "the default" : ""});
    }
    for (const EngineType& engine : registry.engines) {
        if (engine.cpu != machine.description().cpu.type || !engine.objection) {
            continue;
        }
        if (const std::optional<std::string> objection = engine.objection(machine)) {
            rows.push_back({engine.name, "cannot run it: " + *objection});
        }
    }
    return "# Engines:\n" + aligned_columns(rows, "#   ");
}

/// The map and the engines are comments, so that the whole can be saved as a description.
std::string show_machine(const Registry& registry, const CatalogOptions& options) {
    ScriptedHost host;
    const auto machine =
        build_machine(registry, load_description(registry, options.machine, options.overrides), host);
    return fmt::format("{}\n{}\n{}", machine->description().yaml, memory_map(machine->bus()),
                       engine_list(registry, *machine));
}

std::string values_of(const Key& key) {
    using enum Key::Type;
    if (!key.choices.empty()) {
        const std::string choices = fmt::format("`{}`", fmt::join(key.choices, "`, `"));
        return key.type == size ? "size, or " + choices : choices;
    }
    switch (key.type) {
    case boolean: return "`true`, `false`";
    case count:
        if (key.max == unlimited) {
            return with_commas(key.min) + " or more";
        }
        return with_commas(key.min) + (key.min == key.max ? "" : " to " + with_commas(key.max));
    case integer: return "integer";
    case real: return "number";
    case address: return "address";
    case size: return "size";
    case text: return "text";
    default: return "map";
    }
}

std::string as_sentence(std::string_view help) {
    std::string sentence;
    for (const char letter : help) {
        sentence += letter == '|' ? "\\" : "";
        sentence += letter;
    }
    return sentence + (help.ends_with('.') ? "" : ".");
}

std::string key_rows(const std::vector<Key>& keys, const std::string& prefix) {
    std::string rows;
    for (const Key& key : keys) {
        const std::string fallback = key.required           ? "required"
                                     : key.fallback.empty() ? "none"
                                                            : "`" + key.fallback + "`";
        rows += fmt::format("| `{}{}` | {}{} | {} | {} |\n", prefix, key.name, key.list ? "list: " : "",
                            values_of(key), fallback, as_sentence(key.help));
        rows += key_rows(key.keys, prefix + key.name + (key.list ? "[]." : "."));
    }
    return rows;
}

std::string key_table(const std::vector<Key>& keys) {
    return keys.empty() ? ""
                        : "\n| Key | Values | Default | Meaning |\n|---|---|---|---|\n" + key_rows(keys, "");
}

template <typename Type>
std::string type_sections(const std::vector<Type>& types) {
    std::string text;
    for (const Type& type : types) {
        text +=
            fmt::format("\n### `{}`\n\n{}\n{}", type.name, as_sentence(type.summary), key_table(type.keys));
    }
    return text;
}

/// Every key of every CPU and device, as a page of Markdown.
std::string key_reference(const Registry& registry) {
    return fmt::format("# Description keys\n\n"
                       "This page is the output of `minuend machines --keys`. "
                       "[Machine descriptions](descriptions.md) explains the format.\n\n"
                       "## Top level\n{}\n## CPUs\n\n`cpu.type` names one of these.\n{}\n"
                       "## Devices\n\nEvery device takes these keys, and those of its type.\n{}{}",
                       key_table(description_keys(registry)), type_sections(registry.cpus),
                       key_table(keys_of(DeviceType{})), type_sections(registry.devices));
}

std::string catalog_text(const Registry& registry, const CatalogOptions& options) {
    if (std::ranges::count(std::array{options.schema, options.keys, !options.machine.empty()}, true) > 1) {
        throw Error("give only one of MACHINE, --schema and --keys");
    }
    if (!options.machine.empty()) {
        return show_machine(registry, options);
    }
    refuse_if(!options.overrides.empty(), "--set needs a MACHINE to change");
    if (options.schema) {
        return description_schema(registry);
    }
    return options.keys ? key_reference(registry) : list_machines(registry);
}

} // namespace

Command make_machines_command() {
    const auto options = std::make_shared<CatalogOptions>();
    return {
        .name = "machines",
        .summary = "List the machines, or show one with its memory map",
        .examples = {"minuend machines", "minuend machines esi --set devices.ram.wait_states=1",
                     "minuend machines subleq16 > mine.yaml"},
        .options =
            {
                {"MACHINE", "", "A built-in name or a description file, to check and show resolved",
                 &options->machine},
                {"--set", "KEY=VALUE", "Change one value of the description", &options->overrides},
                {"--schema", "", "Print the JSON Schema of descriptions", &options->schema},
                {"--keys", "", "Print every key of every CPU and device", &options->keys},
            },
        .run =
            [options](const Registry& registry) {
                write_file("/dev/stdout", catalog_text(registry, *options));
                return exit_status::success;
            },
    };
}

} // namespace minuend
