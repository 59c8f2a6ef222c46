#include "hdl/cosim/neighbours.hpp"

#include "core/scripted_host.hpp"
#include "hdl/parameters.hpp"
#include "machines/builder.hpp"
#include "machines/loader.hpp"

#include <fmt/format.h>

namespace minuend::hdl {
namespace {

constexpr std::uint64_t longest_repeated_run = 1'000'000;
/// A neighbour must agree for this many instructions after the mismatch, if the program has them.
constexpr std::uint64_t instructions_beyond = 1000;

/// `path` is that of `settings` below `cpu`, with its dot.
void add_cpu_neighbours(std::vector<Neighbour>& neighbours, const Settings& settings,
                        const std::vector<Key>& keys, const std::string& path) {
    const auto add = [&](const Key& key, const std::string& value) {
        neighbours.push_back({fmt::format("{}{}: {}", path, key.name, value),
                              fmt::format("cpu.{}{}={}", path, key.name, value)});
    };
    for (const Key& key : keys) {
        if (!settings.has(key.name)) {
            continue;
        }
        if (key.type == Key::Type::map) {
            add_cpu_neighbours(neighbours, settings.map(key.name), key.keys, path + key.name + '.');
        } else if (key.type == Key::Type::boolean) {
            add(key, settings.boolean(key.name) ? "false" : "true");
        } else if (key.name == "operands") {
            std::vector<std::string> order = settings.texts(key.name);
            std::iter_swap(std::ranges::find(order, "source"), std::ranges::find(order, "target"));
            add(key, fmt::format("[{}]", fmt::join(order, ", ")));
        } else if (key.type == Key::Type::choice) {
            for (const std::string& choice : key.choices) {
                if (choice != settings.text(key.name)) {
                    add(key, choice);
                }
            }
        }
    }
}

/// Only values that the core's wrapper does not depend on.
void add_binding_neighbours(std::vector<Neighbour>& neighbours, const Binding& binding) {
    const auto add = [&](const std::string& name) -> MemoryBinding& {
        const auto changed = std::make_shared<Binding>(binding);
        neighbours.push_back({name, "", changed});
        return changed->memory;
    };
    const MemoryBinding& memory = binding.memory;
    if (memory.read_ports.empty()) {
        return;
    }
    for (const unsigned latency : {0, 1, 2}) {
        if (latency != memory.read_ports.front().latency) {
            for (ReadPort& port : add(fmt::format("latency: {}", latency)).read_ports) {
                port.latency = latency;
            }
        }
    }
    if (memory.request) {
        add(memory.is_four_phase ? "handshake: pulse" : "handshake: four_phase").is_four_phase =
            !memory.is_four_phase;
    } else if (memory.collision == Collision::old_data) {
        add("read_during_write: new").collision = Collision::new_data;
    } else {
        add("read_during_write: old").collision = Collision::old_data;
    }
}

std::vector<Neighbour> neighbours_of(const RepeatableRun& run) {
    std::vector<Neighbour> neighbours;
    add_cpu_neighbours(neighbours, run.description.cpu.settings, subleq::cpu_keys(), "");
    for (const Component& device : run.description.devices) {
        if (device.type == "halt") {
            const bool stops = !device.settings.boolean("stops");
            neighbours.push_back({fmt::format("{}.stops: {}", device.name, stops),
                                  fmt::format("devices.{}.stops={}", device.name, stops)});
        }
    }
    for (Neighbour& neighbour : neighbours) {
        neighbour.binding = run.options.binding;
    }
    if (run.options.binding) {
        add_binding_neighbours(neighbours, *run.options.binding);
    }
    return neighbours;
}

/// Returns the last instruction on which the core agrees. Throws Mismatch, or an Error for a bad description.
std::uint64_t repeat(const Registry& registry, const RepeatableRun& run, const Neighbour& neighbour,
                     CoreMaker make_core, std::uint64_t instructions) {
    ScriptedHost host(run.input, run.description.clock_rate);
    for (const auto& [instruction, code] : run.keys) {
        host.add_key(instruction, code);
    }
    const std::unique_ptr<Machine> machine =
        build_machine(registry, with_setting(registry, run.description, neighbour.setting), host, run.seed);
    machine->load(run.program);
    CheckOptions options = run.options;
    options.binding = neighbour.binding;
    const std::unique_ptr<Core> core(make_core());
    Lockstep lockstep(machine_for_core(*machine), *core, options);
    const Stop stop = lockstep.run({.instructions = instructions});
    lockstep.finish();
    // A core that cannot say that it has halted does not show where its last instruction goes.
    const bool hides_halt = options.binding && !options.binding->halted && stop == Stop::halted;
    return lockstep.last_agreed() - (hides_halt && lockstep.last_agreed() != 0 ? 1 : 0);
}

} // namespace

std::string Neighbour::hint() const {
    const char* quote = setting.find(' ') == std::string::npos ? "" : "'";
    return setting.empty() ? fmt::format("agrees with {} (in the binding)", name)
                           : fmt::format("agrees with {0} (--set {1}{2}{1})", name, quote, setting);
}

Description with_setting(const Registry& registry, const Description& description,
                         const std::string& setting) {
    return setting.empty()
               ? description
               : parse_description(registry, SourceText::from_bytes(description.name, description.yaml),
                                   {setting});
}

std::vector<Neighbour> agreeing_neighbours(const Registry& registry, const RepeatableRun& run,
                                           CoreMaker make_core, const Mismatch& mismatch) {
    if (mismatch.noticed_in() > longest_repeated_run) {
        return {};
    }
    try {
        repeat(registry, run, {.binding = run.options.binding}, make_core, mismatch.noticed_in());
        return {};
    } catch (const Mismatch& again) {
        if (again.instruction() != mismatch.instruction()) {
            return {};
        }
    } catch (const Error&) {
        return {};
    }
    std::vector<Neighbour> neighbours = neighbours_of(run);
    std::erase_if(neighbours, [&](const Neighbour& neighbour) {
        try {
            const std::uint64_t limit = mismatch.noticed_in() + instructions_beyond;
            return repeat(registry, run, neighbour, make_core, limit) < mismatch.instruction();
        } catch (const Error&) {
            return true;
        }
    });
    return neighbours;
}

} // namespace minuend::hdl
