#include "frontend/debugger/targets/evochora_inspector.hpp"

#include "core/error.hpp"
#include "core/numbers.hpp"
#include "core/text/unicode.hpp"
#include "frontend/debugger/core/profile.hpp"
#include "machines/evochora/cursor.hpp"
#include "machines/evochora/describe.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <utility>

namespace minuend::debug {

using evochora::Cell;
using evochora::Op;
using evochora::Organism;
using evochora::Site;

namespace {

Cell cell_in(Word word) {
    return {static_cast<std::int32_t>(word)};
}

Word word_in(Cell cell) {
    return static_cast<std::uint32_t>(cell.bits);
}

evochora::Type type_named(std::string_view name) {
    using evochora::Type;
    for (const Type type : {Type::code, Type::data, Type::energy, Type::structure}) {
        if (upper_case(name) == name_of(type)) {
            return type;
        }
    }
    throw Error(fmt::format("'{}' is not CODE, DATA, ENERGY or STRUCTURE", name));
}

/// A vector has no one number, so it gets one that is likely to change when it does.
Value number_in(const evochora::Values& values, std::uint32_t index) {
    const evochora::VectorView vector = values.vector(index);
    if (vector.empty()) {
        const std::string text = values.text(index);
        return parse_signed(std::string_view(text).substr(text.find(':') + 1));
    }
    Word folded = 0;
    for (const std::int32_t component : vector) {
        folded = folded * 65599 + static_cast<Word>(component);
    }
    return static_cast<Value>(folded);
}

} // namespace

EvochoraInspector::EvochoraInspector(evochora::Simulation& simulation)
    : Inspector(simulation), simulation_(simulation), torus_(simulation.world().torus()),
      scheduler_(
          simulation.habitat(), simulation.board().counters,
          [this](const Organism& actor, Op op, const auto& execute) { observer_(actor, op, execute); }) {
    add_register({"id", [this] { return static_cast<Value>(chosen().id); }});
    add_register({"energy",
                  [this] { return chosen().energy; },
                  {},
                  [this](Value value, std::string_view type) {
                      refuse_type(type);
                      if (value < 1 || value > Organism::max_energy) {
                          throw Error(
                              fmt::format("energy goes from 1 to {}", with_commas(Organism::max_energy)));
                      }
                      living_choice().energy = value;
                  }});
    add_pointer("IP", &Organism::ip);
    add_pointer("DP", &Organism::dp);
    add_register({"DV", [this] { return Value{torus_.moved(0, chosen().dv)}; },
                  [this] { return evochora::to_text(chosen().dv); }});
    add_bank(evochora::data_bank, 0);
    add_bank(evochora::procedure_bank, evochora::data_bank.size);
    add_figures();
    add_counters();
}

void EvochoraInspector::add_pointer(std::string name, Site Organism::*site) {
    add_register({std::move(name), [this, site] { return Value{chosen().*site}; },
                  [this, site] { return torus_.text(chosen().*site); },
                  [this, site](Value value, std::string_view type) {
                      refuse_type(type);
                      load(static_cast<Address>(value));
                      living_choice().*site = static_cast<Site>(value);
                      living_choice().room = 0;
                  }});
}

void EvochoraInspector::add_bank(const evochora::Bank& bank, std::uint32_t first) {
    for (std::uint32_t index = first; index < first + bank.size; ++index) {
        add_register({fmt::format("{}{}", bank.prefix.substr(1), index - first),
                      [this, index] { return number_in(chosen().registers, index); },
                      [this, index] { return chosen().registers.text(index); },
                      [this, index](Value value, std::string_view type) {
                          const evochora::Slot slot = living_choice().registers[index];
                          slot.set(make_cell(slot.holds_scalar() ? slot.cell() : Cell{}, value, type));
                      }});
    }
}

void EvochoraInspector::add_figures() {
    add_register({"depth", [this] { return Value{chosen().stack.size()}; }});
    add_register({"calls", [this] { return static_cast<Value>(chosen().frames.size()); }});
    add_register({"failures", [this] { return static_cast<Value>(chosen().failures); }});
    add_register({"generation", [this] { return static_cast<Value>(chosen().lineage.generation); }});
    add_register({"children", [this] { return static_cast<Value>(chosen().lineage.children); }});
    add_register({"population", [this] { return static_cast<Value>(simulation_.population().size()); }});
}

const Organism* EvochoraInspector::organism() const {
    const evochora::Population& population = simulation_.population();
    if (const Organism* found = population.find(selected_)) {
        return found;
    }
    return population.living().empty() ? population.find(0) : &population.living().front();
}

const Organism& EvochoraInspector::chosen() const {
    const Organism* found = organism();
    if (found == nullptr) {
        throw Error("the world has no organisms");
    }
    return *found;
}

Organism& EvochoraInspector::living_choice() {
    const std::span<Organism> living = simulation_.population().living();
    const auto found = std::ranges::find(living, chosen().id, &Organism::id);
    if (found == living.end()) {
        throw Error(fmt::format("organism {} is dead", chosen().id));
    }
    return *found;
}

std::optional<Stop> EvochoraInspector::ending() const {
    return simulation_.population().living().empty() ? std::optional(Stop::halted) : std::nullopt;
}

void EvochoraInspector::observe(const Organism& actor, Op op, const std::function<void()>& execute,
                                StepRecord& record) const {
    const evochora::World& world = simulation_.world();
    const bool aims = execute && evochora::touches_world(op) && evochora::aim_of(world, actor, op);
    const Site aim = aims ? evochora::aim_of(world, actor, op).value_or(0) : 0;
    const Cell before = world.at(aim);
    if (record.is_traced && &actor == organism()) {
        record.text += evochora::trace_step(simulation_, actor, op, TraceLevel::transfers, execute);
    } else if (execute) {
        execute();
    }
    if (aims) {
        record.transfers.push_back({aim, word_in(before), TransferKind::source});
    }
    if (aims && world.at(aim) != before) {
        record.transfers.push_back({aim, word_in(world.at(aim)), TransferKind::write});
    }
}

std::optional<Stop> EvochoraInspector::step(StepRecord& record) {
    observer_ = [&](const Organism& actor, Op op, const auto& execute) {
        observe(actor, op, execute, record);
    };
    scheduler_.run(limits_at(steps() + 1));
    return ending();
}

Stop EvochoraInspector::run_counting(const Limits& limits, ExecutionCounts& executed) {
    observer_ = [&](const Organism& actor, Op /*op*/, const auto& execute) {
        if (execute) {
            const bool is_ours = simulation_.program_of(actor) == &program();
            executed.add(is_ours ? simulation_.program_address(actor, actor.ip).value_or(0) : ExecutionCounts::elsewhere,
                      1);
            execute();
        }
    };
    return scheduler_.run(limits);
}

Address EvochoraInspector::pc() const {
    return organism() != nullptr ? organism()->ip : 0;
}

const Program& EvochoraInspector::program() const {
    const Program* own = organism() != nullptr ? simulation_.program_of(*organism()) : nullptr;
    return own != nullptr ? *own : simulation_.program();
}

Address EvochoraInspector::locate(Address in_program) const {
    const Address origin = simulation_.program_address(chosen(), 0).value_or(0);
    return torus_.shifted(static_cast<Site>(in_program), static_cast<Site>(origin), 0);
}

Address EvochoraInspector::address_of(std::span<const Value> coordinates) const {
    return torus_.moved_by(0, [&](unsigned axis) { return coordinates[axis] % torus_.extent(axis); });
}

std::string EvochoraInspector::address_text(Address address) const {
    return address < torus_.cells() ? torus_.text(static_cast<Site>(address))
                                    : Inspector::address_text(address);
}

std::string EvochoraInspector::place_text(const CodeLocation& place) const {
    if (place.in_program) {
        const std::string name = symbols().describe(place.address);
        return name.empty() ? address_text(place.address) + " of the program" : name;
    }
    const std::optional<Address> own =
        organism() != nullptr ? simulation_.program_address(*organism(), static_cast<Site>(place.address))
                              : std::nullopt;
    const Symbol* label = own ? symbols().nearest(*own) : nullptr;
    return address_text(place.address) +
           (label != nullptr && label->address == own ? " (" + label->name + ")" : "");
}

const Location* EvochoraInspector::source() const {
    const SourceLine* line = organism() != nullptr ? simulation_.source_line(*organism()) : nullptr;
    return line != nullptr ? &line->location : nullptr;
}

std::optional<std::uint64_t> EvochoraInspector::find(const std::optional<CodeLocation>& place,
                                                     const std::function<bool()>& condition) {
    const Program* ours = &program();
    const auto is_there = [&](const Organism& candidate) {
        if (!place || !place->in_program) {
            return !place || candidate.ip == place->address;
        }
        return simulation_.program_of(candidate) == ours &&
               simulation_.program_address(candidate, candidate.ip) == place->address;
    };
    for (const Organism& candidate : simulation_.population().living()) {
        if (is_there(candidate)) {
            const std::uint64_t before = std::exchange(selected_, candidate.id);
            const bool holds = condition();
            selected_ = before;
            if (holds) {
                return candidate.id;
            }
        }
    }
    return std::nullopt;
}

void EvochoraInspector::select(std::uint64_t id) {
    if (simulation_.population().find(id) == nullptr) {
        throw Error(fmt::format("organism {} is not alive at this tick", id));
    }
    selected_ = id;
}

Value EvochoraInspector::value_of(Word word) const {
    return cell_in(word).payload();
}

std::string EvochoraInspector::word_text(Word word) const {
    return to_text(cell_in(word));
}

Cell EvochoraInspector::make_cell(Cell old, Value value, std::string_view type) const {
    const unsigned bits = simulation_.rules().payload_bits;
    if (sign_extend(static_cast<Word>(value), bits) != value) {
        throw Error(fmt::format("{} does not fit a payload of {} bits", value, bits));
    }
    const evochora::Type kept = old.empty() ? evochora::Type::data : old.type();
    return Cell::of(type.empty() ? kept : type_named(type), value, bits);
}

void EvochoraInspector::store(Address address, Value value, std::string_view type) {
    const Cell cell = make_cell(cell_in(load(address)), value, type);
    evochora::World& world = simulation_.world();
    world.put(static_cast<Site>(address), cell, world.owner(static_cast<Site>(address)));
}

std::vector<CodeLine> EvochoraInspector::disassemble(Address from, std::size_t count) const {
    std::vector<CodeLine> lines;
    const evochora::World& world = simulation_.world();
    auto site = static_cast<Site>(from);
    while (organism() != nullptr && from < torus_.cells() && lines.size() < count) {
        lines.push_back({site, evochora::instruction_at(world, site, organism()->dv)});
        const evochora::Instruction* instruction =
            evochora::find_instruction(evochora::op_of(world.at(site)));
        site = torus_.moved(site, organism()->dv, instruction != nullptr ? instruction->length(axes()) : 1);
    }
    return lines;
}

std::string EvochoraInspector::view() const {
    constexpr std::uint32_t most_items = 16;
    const Organism& shown = chosen();
    const evochora::Lineage& lineage = shown.lineage;
    std::string text = fmt::format(
        "organism {}: {}, {}, genome {}\n", shown.id,
        shown.is_alive() ? fmt::format("energy {}", shown.energy)
                         : fmt::format("died at tick {}", lineage.died),
        shown.is_founder() ? "a founder" : fmt::format("born to {} at tick {}", lineage.parent, lineage.born),
        to_text(lineage.genome));
    text += fmt::format("IP {}  DP {}  DV {}\n", torus_.text(shown.ip), torus_.text(shown.dp),
                        evochora::to_text(shown.dv));
    const auto list = [&](std::string_view title, const evochora::Values& values, std::uint32_t first,
                          std::uint32_t end) {
        text += title;
        for (std::uint32_t index = first; index < end; ++index) {
            text += ' ' + values.text(index);
        }
        text += first == end ? " empty\n" : "\n";
    };
    list("DR:", shown.registers, 0, evochora::data_bank.size);
    list("PR:", shown.registers, evochora::data_bank.size, shown.registers.size());
    if (!shown.formals.empty()) {
        list("FPR:", shown.formals, 0, evochora::formal_bank.size);
    }
    const std::uint32_t depth = shown.stack.size();
    list(depth > most_items ? "stack, top last: ..." : "stack, top last:", shown.stack,
         depth - std::min(depth, most_items), depth);
    if (shown.failures != 0) {
        text += fmt::format("failures: {}, the last: {}\n", shown.failures, describe(shown.last_failure));
    }
    return text;
}

std::unique_ptr<Inspector> make_evochora_inspector(Machine& machine) {
    auto* known = dynamic_cast<evochora::Simulation*>(&machine);
    return known == nullptr ? nullptr : std::make_unique<EvochoraInspector>(*known);
}

} // namespace minuend::debug
