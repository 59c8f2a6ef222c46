#include "machines/builder.hpp"

#include "core/diagnostics.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace minuend {

namespace {

template <typename Type>
const Type& type_of(const std::vector<Type>& types, const Component& component) {
    const Type* type = find_named(types, component.type);
    if (type == nullptr) {
        throw Error(fmt::format("'{}' has the unknown type '{}'", component.name, component.type));
    }
    return *type;
}

Bus::Slot make_slot(const Registry& registry, const CpuType& cpu, const Component& component, Board& board) {
    const Settings& settings = component.settings;
    Bus::Slot slot{.name = component.name, .type = component.type, .declared = settings.node().location};
    const std::vector<CpuInput>& wired = board.cpu_inputs.wired;
    const std::size_t wired_before = wired.size();
    slot.device = type_of(registry.devices, component).make(settings, board);
    for (const CpuInput input : std::span(wired).subspan(wired_before)) {
        (input == CpuInput::halt ? slot.halts : slot.interrupts) = true;
    }
    if (!cpu.has_events_and_irqs && !board.description.is_saved &&
        (!wired.empty() || board.scheduler.has_events())) {
        fail_at(slot.declared, fmt::format("'{}' {}, but the {} CPU has no support for that", slot.name,
                                           wired.empty() ? "has timed events" : "signals the CPU", cpu.name));
    }
    if (settings.has("at")) {
        slot.at = settings.address("at", board.bus.shape().address_bits);
        slot.declared = settings.node("at").location;
    }
    if (settings.has("wait_states")) {
        slot.wait_states = static_cast<unsigned>(settings.count("wait_states"));
    }
    return slot;
}

std::optional<std::string> objection_of(const EngineType& engine, const Machine& machine) {
    return engine.objection ? engine.objection(machine) : std::nullopt;
}

} // namespace

std::unique_ptr<Machine> build_machine(const Registry& registry, Description description, Host& host,
                                       std::uint64_t seed) {
    const CpuType& cpu = type_of(registry.cpus, description.cpu);
    const BusShape shape = cpu.bus_shape(description.cpu.settings);
    auto board = std::make_unique<Board>(Board{std::move(description), &host, seed, {}, Bus(shape)});
    for (const Component& component : board->description.devices) {
        board->bus.add(make_slot(registry, cpu, component, *board));
    }
    board->bus.lay_out();
    return cpu.make(std::move(board));
}

std::vector<std::string> engines_for(const Registry& registry, const Machine& machine) {
    std::vector<const EngineType*> able;
    for (const EngineType& engine : registry.engines) {
        if (engine.cpu == machine.description().cpu.type && !objection_of(engine, machine)) {
            able.push_back(&engine);
        }
    }
    std::stable_sort(able.begin(), able.end(),
                     [](const EngineType* a, const EngineType* b) { return a->preference > b->preference; });
    std::vector<std::string> names;
    names.reserve(able.size());
    for (const EngineType* engine : able) {
        names.push_back(engine->name);
    }
    return names;
}

void choose_engine(const Registry& registry, Machine& machine, const std::string& name) {
    const Description& description = machine.description();
    const std::vector<std::string> able = engines_for(registry, machine);
    const std::string wanted = name.empty() && !able.empty() ? able.front() : name;
    std::string reason = fmt::format("it does not run '{}' CPUs", description.cpu.type);
    for (const EngineType& engine : registry.engines) {
        if (engine.name != wanted || engine.cpu != description.cpu.type) {
            continue;
        }
        const std::optional<std::string> objection = objection_of(engine, machine);
        if (!objection) {
            machine.use_engine(wanted, engine.make(machine));
            return;
        }
        reason = *objection;
    }
    const std::string choices = fmt::format("{}", fmt::join(able, ", "));
    if (find_named(registry.engines, wanted) == nullptr) {
        throw Error(fmt::format("unknown engine '{}' ({} runs on {}){}", wanted, description.name, choices,
                                suggestion(wanted, able)));
    }
    throw Error(
        fmt::format("the {} engine cannot run {}: {} (use {})", wanted, description.name, reason, choices));
}

} // namespace minuend
