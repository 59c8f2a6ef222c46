#include "frontend/debugger/targets/evochora_inspector.hpp"

#include "core/error.hpp"
#include "core/numbers.hpp"
#include "frontend/cli/failures.hpp"
#include "machines/evochora/describe.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <utility>

namespace minuend::debug {

using evochora::Cell;
using evochora::CellIndex;
using evochora::Organism;

namespace {

/// The value of a register in expressions: the payload of a scalar, or a hash of a vector.
Value number_in(const evochora::Values& values, std::uint32_t index) {
    const evochora::VectorView vector = values.vector(index);
    if (vector.empty()) {
        return values.cell(index).payload();
    }
    Word folded = 0;
    for (const std::int32_t component : vector) {
        folded = folded * 65599 + static_cast<Word>(component);
    }
    return static_cast<Value>(folded);
}

} // namespace

EvochoraInspector::EvochoraInspector(evochora::Simulation& simulation)
    : Inspector(simulation), simulation_(simulation), world_(simulation.world()), torus_(world_.torus()),
      scheduler_(simulation.shared(), simulation.board()) {
    add_register({"id", [this] { return static_cast<Value>(selected().id); }});
    add_register({"energy",
                  [this] { return selected().energy; },
                  {},
                  [this](Value value, std::string_view type) {
                      refuse_type(type);
                      refuse_if(value < 1 || value > Organism::max_energy, "energy goes from 1 to {}",
                                with_commas(Organism::max_energy));
                      selected_living().energy = value;
                  }});
    add_pointer("IP", &Organism::ip);
    add_pointer("DP", &Organism::dp);
    add_register({"DV", [this] { return Value{torus_.moved(0, selected().dv)}; },
                  [this] { return evochora::to_text(selected().dv); }});
    add_bank(evochora::data_bank, 0);
    add_bank(evochora::procedure_bank, evochora::data_bank.size);
    add_register({"depth", [this] { return Value{selected().stack.size()}; }});
    add_register({"calls", [this] { return static_cast<Value>(selected().frames.size()); }});
    add_register({"failures", [this] { return static_cast<Value>(selected().failures); }});
    add_register({"generation", [this] { return static_cast<Value>(selected().lineage.generation); }});
    add_register({"children", [this] { return static_cast<Value>(selected().lineage.children); }});
    add_register({"population", [this] { return static_cast<Value>(simulation_.population().size()); }});
    add_counters();
}

void EvochoraInspector::add_pointer(std::string name, CellIndex Organism::*pointer) {
    add_register({std::move(name),
                  [this, pointer] { return static_cast<Value>(world_.address_of(selected().*pointer)); },
                  [this, pointer] { return torus_.text(selected().*pointer); },
                  [this, pointer](Value value, std::string_view type) {
                      refuse_type(type);
                      selected_living().*pointer = index_at(static_cast<Address>(value));
                      selected_living().steps_to_edge = 0;
                  }});
}

CellIndex EvochoraInspector::index_at(Address address) const {
    if (const std::optional<CellIndex> index = world_.index_at(address)) {
        return *index;
    }
    throw Error(fmt::format("nothing is mapped at {:#x}", address));
}

void EvochoraInspector::add_bank(const evochora::Bank& bank, std::uint32_t first) {
    for (std::uint32_t index = first; index < first + bank.size; ++index) {
        add_register({fmt::format("{}{}", bank.prefix.substr(1), index - first),
                      [this, index] { return number_in(selected().registers, index); },
                      [this, index] { return selected().registers.text(index); },
                      [this, index](Value value, std::string_view type) {
                          const evochora::ValueRef slot = selected_living().registers[index];
                          slot.set(make_cell(slot.holds_scalar() ? slot.cell() : Cell{}, value, type));
                      }});
    }
}

const Organism* EvochoraInspector::organism() const {
    const evochora::Population& population = simulation_.population();
    if (const Organism* found = population.find(selected_)) {
        return found;
    }
    return population.living().empty() ? population.find(0) : &population.living().front();
}

const Organism& EvochoraInspector::selected() const {
    const Organism* found = organism();
    if (found == nullptr) {
        throw Error("the world has no organisms");
    }
    return *found;
}

Organism& EvochoraInspector::selected_living() {
    const std::span<Organism> living = simulation_.population().living();
    const auto found = std::ranges::find(living, selected().id, &Organism::id);
    if (found == living.end()) {
        throw Error(fmt::format("organism {} is dead", selected().id));
    }
    return *found;
}

std::optional<Stop> EvochoraInspector::ending() const {
    return simulation_.population().living().empty() ? std::optional(Stop::halted) : std::nullopt;
}

std::optional<Stop> EvochoraInspector::step(StepRecord& record) {
    scheduler_.observe([&](const evochora::Turn& turn) {
        record.transfers.insert(record.transfers.end(), turn.transfers.begin(), turn.transfers.end());
        if (record.is_traced && &turn.organism == organism()) {
            record.text += describe_turn(simulation_, turn);
            for (const Transfer& transfer : turn.transfers) {
                record.text +=
                    transfer.kind == TransferKind::fetch ? "" : describe_transfer(world_, transfer);
            }
        }
    });
    scheduler_.run(limits_at(steps() + 1));
    return ending();
}

Stop EvochoraInspector::run_counting(const Limits& limits, ExecutionCounts& executed) {
    scheduler_.observe([&](const evochora::Turn& turn) {
        const bool is_ours = simulation_.program_of(turn.organism) == &program();
        const std::optional<Address> address = simulation_.program_address(turn.organism, turn.ip);
        executed.add(is_ours ? address.value_or(0) : ExecutionCounts::elsewhere, turn.waits ? 0 : 1);
    });
    return scheduler_.run(limits);
}

const Program& EvochoraInspector::program() const {
    const Program* own = organism() != nullptr ? simulation_.program_of(*organism()) : nullptr;
    return own != nullptr ? *own : simulation_.program();
}

Address EvochoraInspector::locate(Address in_program) const {
    const Address origin = simulation_.program_address(selected(), 0).value_or(0);
    return world_.address_of(
        torus_.shifted(static_cast<CellIndex>(in_program), static_cast<CellIndex>(origin), 0));
}

Address EvochoraInspector::address_of(std::span<const Value> coordinates) const {
    return world_.address_of(
        torus_.moved_by(0, [&](unsigned axis) { return coordinates[axis] % torus_.extent(axis); }));
}

std::string EvochoraInspector::address_text(Address address) const {
    const std::optional<CellIndex> index = world_.index_at(address);
    return index ? torus_.text(*index) : Inspector::address_text(address);
}

std::string EvochoraInspector::place_text(const CodeLocation& place) const {
    if (place.in_program) {
        const std::string name = symbols().describe(place.address);
        return name.empty() ? torus_.text(static_cast<CellIndex>(place.address)) + " of the program" : name;
    }
    const std::optional<CellIndex> index = world_.index_at(place.address);
    const std::optional<Address> own =
        index && organism() != nullptr ? simulation_.program_address(*organism(), *index) : std::nullopt;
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
            return !place || world_.address_of(candidate.ip) == place->address;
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

Cell EvochoraInspector::make_cell(Cell old, Value value, std::string_view type) const {
    const unsigned bits = simulation_.rules().payload_bits;
    refuse_if(sign_extend(static_cast<Word>(value), bits) != value, "{} does not fit a payload of {} bits",
              value, bits);
    const evochora::Type kept = old.empty() ? evochora::Type::data : old.type();
    const std::optional<evochora::Type> chosen = type.empty() ? kept : evochora::type_named(type);
    if (!chosen) {
        throw Error(fmt::format("'{}' is not CODE, DATA, ENERGY or STRUCTURE", type));
    }
    return Cell::of(*chosen, value, bits);
}

void EvochoraInspector::store(Address address, Value value, std::string_view type) {
    const CellIndex index = index_at(address);
    world_.put(index, make_cell(world_.at(index), value, type), world_.owner(index));
}

std::vector<CodeLine> EvochoraInspector::disassemble(Address from, std::size_t count) const {
    std::vector<CodeLine> lines;
    std::optional<CellIndex> index = world_.index_at(from);
    while (organism() != nullptr && index && lines.size() < count) {
        lines.push_back({world_.address_of(*index), instruction_at(world_, *index, organism()->dv)});
        index = torus_.moved(*index, organism()->dv, length_of(op_of(world_.at(*index)), axes()));
    }
    return lines;
}

std::string EvochoraInspector::view() const {
    constexpr std::uint32_t most_items = 16;
    const Organism& shown = selected();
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

std::string EvochoraInspector::thread_label() const {
    return organism() == nullptr ? "" : fmt::format(", organism {}", organism()->id);
}

std::string EvochoraInspector::threads_report() const {
    constexpr std::size_t max_rows = 100;
    const std::vector<const evochora::Organism*> listed = simulation().population().listed();
    std::string text = fmt::format("   {:>8} {:>10} {:>10}  IP\n", "ID", "GENERATION", "ENERGY");
    for (const evochora::Organism* each : std::span(listed).first(std::min(listed.size(), max_rows))) {
        text +=
            fmt::format("{} {:8} {:10} {:>10}  {}\n", each == organism() ? "=>" : "  ", each->id,
                        each->lineage.generation, each->is_alive() ? std::to_string(each->energy) : "dead",
                        address_text(world_.address_of(each->ip)));
    }
    return listed.size() <= max_rows
               ? text
               : text + fmt::format("and {} more\n", with_commas(listed.size() - max_rows));
}

} // namespace minuend::debug
