#include "tests/support/engine_duel.hpp"

#include "machines/builder.hpp"
#include "machines/loader.hpp"
#include "machines/snapshot.hpp"
#include "machines/subleq/interp/loop_engine.hpp"
#include "machines/subleq/jit/engine.hpp"
#include "tests/support/difference.hpp"
#include "tests/support/random_guest.hpp"
#include "tests/support/random_machine.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace minuend::test {

namespace {

using subleq::SubleqMachine;
using subleq::jit::Options;
using subleq::jit::TranslatingEngine;

struct DuelSetup {
    RigOptions rig;
    GuestRoom room;
};

std::string random_input(Choices& choices, int numbers) {
    std::string input;
    for (int i = 0; i < numbers; ++i) {
        input += fmt::format("{} ", choices.any() % 128);
    }
    return input;
}

DuelSetup random_esi(Choices& choices) {
    // The JIT treats the first words as registers only in a large RAM.
    DuelSetup setup{
        {choices.one_in(2) ? "esi" : "esi-napkin",
         {"devices.screen=null", choices.one_in(4) ? "devices.ram.size=32KiB" : "devices.ram.size=4MiB"}},
        {.words = 6000, .has_timer = true, .clock = 0x100, .input = 0xFFFFFFFC, .output = 0xFFFFFFFC}};
    constexpr std::uint64_t periods[] = {1, 7, 97, 1500, 20000, 300000};
    const std::uint64_t period = periods[choices.below(6)];
    setup.rig.overrides.push_back(fmt::format("devices.timer.period={}", period + choices.below(3)));
    return setup;
}

DuelSetup random_esi_with_other_memories(Choices& choices) {
    DuelSetup setup = random_esi(choices);
    if (setup.rig.machine == "esi-napkin" && choices.one_in(2)) {
        setup.rig.machine = "esi-sound";
        setup.rig.overrides.emplace_back("clock_rate=1_000_000"); // so that a short guest plays some frames
        setup.room.landmarks = {0x10C, 0x110, 0x114, 0x118, 0x11C, 0x120};
    }
    setup.rig.engine = "cycle";
    for (const auto& [device, address] :
         {std::pair<const char*, Address>{"second={type: ram, size: 64", 0x2000'0000},
          {"top={type: ram, size: 64", 0xFFFF'FF00},
          {"table={type: rom, size: 64", 0x2000'0040},
          {"far={type: clock", 0x7000}}) {
        if (choices.one_in(2)) {
            const std::uint64_t wait_states = choices.one_in(3) ? 1 + choices.below(3) : 0;
            setup.rig.overrides.push_back(
                fmt::format("devices.{}, at: {}, wait_states: {}}}", device, address, wait_states));
            setup.room.landmarks.insert(setup.room.landmarks.end(), {address, address + 8, address + 60});
        }
    }
    return setup;
}

DuelSetup random_variant(Choices& choices) {
    const unsigned bits = 16U << choices.below(3);
    const bool by_bytes = choices.one_in(2);
    const Address port = 0xFFF8;
    DuelSetup setup{
        {"subleq16",
         {fmt::format("cpu.word_bits={}", bits), by_bytes ? "cpu.address_unit=byte" : "cpu.address_unit=word",
          fmt::format("cpu.io.at={}", port), fmt::format("devices.console.at={}", port),
          "cpu.halt.pc_from=null", fmt::format("devices.ram.size={}B", 6000 * bits / 8)}},
        {.words = 6000, .input = port, .output = port}};
    std::vector<std::string>& overrides = setup.rig.overrides;
    for (const char* setting :
         {"cpu.operands=[target, source, branch]", "cpu.count_accesses=true", "cpu.unaligned=round",
          "cpu.io.then=branch", "cpu.halt.branch_to_zero=true", "cpu.halt.off_end=true"}) {
        if (choices.one_in(3)) {
            overrides.emplace_back(setting);
        }
    }
    if (by_bytes && !choices.one_in(3)) {
        overrides.emplace_back("cpu.indirect=true");
        const std::uint64_t period = 1 + choices.below(3000);
        overrides.push_back(fmt::format("devices.timer={{type: timer, at: 0, period: {}, counts: {}}}",
                                        period, choices.one_in(2) ? "all" : "untaken"));
        setup.room.has_timer = true;
    }
    if (choices.one_in(3)) { // The code and its constants go in a slower memory of their own.
        const unsigned unit = by_bytes ? bits / 8 : 1;
        const unsigned split = choices.one_in(2) ? 207 : 4000;
        const char* type = choices.one_in(4) ? "ram" : "rom";
        overrides.push_back(fmt::format("devices.ram.size={}", split * unit));
        overrides.push_back(fmt::format("devices.upper={{type: {}, at: {}, size: {}, wait_states: {}}}", type,
                                        split * unit, (6000 - split) * unit, choices.below(3)));
    }
    return setup;
}

DuelSetup random_setup(Choices& choices) {
    DuelSetup setup;
    switch (choices.below(8)) {
    case 0:
        setup = {{choices.one_in(2) ? "sic1" : "sic1-game"}, {.words = 253, .input = 253, .output = 254}};
        break;
    case 1: setup = {{"subleq16"}, {.words = 6000, .input = 0xFFFF, .output = 0xFFFF}}; break;
    case 2:
    case 3: setup = random_variant(choices); break;
    default: setup = random_esi(choices); break;
    }
    if (choices.one_in(5)) {
        setup.rig.overrides.push_back(fmt::format("devices.ram.wait_states={}", 1 + choices.below(4)));
    }
    setup.rig.input = random_input(choices, 300);
    setup.rig.engine = "cycle";
    return setup;
}

Options random_options(Choices& choices) {
    Options options{
        .eager = !choices.one_in(4), .verify = true, .cache_bytes = choices.one_in(8) ? 1U << 16 : 1U << 22};
    for (bool* on : {&options.baseline, &options.returns, &options.fold, &options.pin, &options.propagate,
                     &options.dead_writes, &options.speculate, &options.inlining, &options.select,
                     &options.tables, &options.link}) {
        *on = !choices.one_in(8);
    }
    return options;
}

/// A list for MINUEND_JIT. Half of them leave every optimisation on.
std::string random_switches(Choices& choices, Tiering tiering) {
    std::string list = "verify";
    if (tiering == Tiering::eager || (tiering == Tiering::random && choices.one_in(2))) {
        list += ",eager";
    }
    if (choices.one_in(2)) {
        for (const std::string_view name : subleq::jit::optimisation_switches()) {
            if (name != "translate" && choices.one_in(6)) {
                list += fmt::format(",no-{}", name);
            }
        }
    }
    return list + (choices.one_in(16) ? ",cache=262144" : "");
}

/// A machine on `cycle`, and a copy of it on each other engine.
class Duel {
public:
    Duel(RigOptions options, Description description, RandomMachine guest, Choices& choices)
        : options_(std::move(options)), description_(std::move(description)), guest_(std::move(guest)),
          choices_(choices), model_(make_rig()) {}

    const Machine& machine() const { return *model_.machine; }
    void add_candidates(Tiering tiering);
    /// Adds `interp`, and `jit` if the host has it. `options_for` is called for both, so that a seed means
    /// the same on every host.
    void add_translating_candidates(const std::function<Options(const char* engine)>& options_for);
    void use_interpreter_as_model() { use_interpreter(*model_.machine); }
    void stop_within(std::uint64_t instructions) { longest_stride_ = instructions; }
    /// From now on the others are restored from the model's state after each comparison with it.
    void restore_at_stops() { restores_ = true; }
    /// `setting` describes the machine, and is appended to a mismatch.
    DuelResult run(const std::string& setting);

private:
    static void use_interpreter(Machine& machine);
    Rig make_rig() const;
    Machine& next_machine() { return *candidates_.emplace_back(make_rig()).machine; }
    Limits next_limits();
    std::string run_candidates(const Limits& limits, Stop stop, bool compares_state);

    RigOptions options_;
    Description description_;
    RandomMachine guest_;
    Choices& choices_;
    Rig model_;
    std::vector<Rig> candidates_;
    const TranslatingEngine* translating_ = nullptr;
    bool restores_ = false;
    std::uint64_t longest_stride_ = guest_.instructions / 2;
};

void Duel::use_interpreter(Machine& machine) {
    machine.use_engine("loop", std::make_unique<subleq::LoopEngine>(dynamic_cast<SubleqMachine&>(machine)));
}

Rig Duel::make_rig() const {
    Rig rig(options_, description_, guest_.program);
    for (const auto& [address, value] : guest_.words) {
        rig.machine->bus().poke(address, value);
    }
    return rig;
}

void Duel::add_candidates(Tiering tiering) {
    if (description_.cpu.type != "subleq") {
        for (const std::string& engine : engines_for(registry(), machine())) {
            if (engine != options_.engine) {
                choose_engine(registry(), next_machine(), engine);
            }
        }
        return;
    }
    use_interpreter(next_machine());
    if (TranslatingEngine::objection(dynamic_cast<const SubleqMachine&>(machine()))) {
        return;
    }
    add_translating_candidates([&](const char* /*engine*/) {
        Options options = random_options(choices_);
        options.eager = tiering == Tiering::random ? options.eager : tiering == Tiering::eager;
        return options;
    });
}

void Duel::add_translating_candidates(const std::function<Options(const char* engine)>& options_for) {
    for (const auto& [name, make] : {std::pair{"interp", &subleq::jit::make_bytecode_backend},
                                     std::pair{"jit", &subleq::jit::make_native_backend}}) {
        const Options options = options_for(name);
        if (auto backend = make()) {
            auto& copy = dynamic_cast<SubleqMachine&>(next_machine());
            auto engine = std::make_unique<TranslatingEngine>(copy, std::move(backend), options);
            translating_ = engine.get();
            copy.use_engine(name, std::move(engine));
        }
    }
}

Limits Duel::next_limits() {
    const Counters now = machine().counters();
    const std::uint64_t drawn = choices_.any();
    const std::uint64_t stride = 1 + drawn % (choices_.one_in(3) ? 50 : longest_stride_);
    return choices_.one_in(3) ? Limits{.cycles = now.cycles + stride * 5} : Limits{now.instructions + stride};
}

std::string describe_end(const Machine& machine, Stop stop) {
    return fmt::format("{} stopped ({}) after {} instructions and {} cycles", machine.engine_name(),
                       name_of(stop), machine.counters().instructions, machine.counters().cycles);
}

std::string Duel::run_candidates(const Limits& limits, Stop stop, bool compares_state) {
    const Bytes state = compares_state ? model_.state() : Bytes();
    for (const Rig& rig : candidates_) {
        const Stop own = rig.machine->run(limits);
        if (own != stop || rig.machine->counters() != machine().counters() ||
            rig.host->output() != model_.host->output() || rig.host->logged() != model_.host->logged() ||
            (compares_state && rig.state() != state)) {
            const std::string difference = first_difference(model_, rig);
            return fmt::format("{}, and {}: {}", describe_end(machine(), stop),
                               describe_end(*rig.machine, own),
                               difference.empty() ? "their states are the same" : difference);
        }
        if (stop == Stop::fault && rig.machine->fault() != machine().fault()) {
            return fmt::format("{}: '{}', not '{}'", describe_end(*rig.machine, own), rig.machine->fault(),
                               machine().fault());
        }
        if (compares_state && restores_) {
            load_state(*rig.machine, state);
        }
    }
    return {};
}

DuelResult Duel::run(const std::string& setting) {
    const Counters& done = machine().counters();
    for (bool goes_on = true; goes_on;) {
        const Limits limits = next_limits();
        const Stop stop = model_.machine->run(limits);
        goes_on = stop == Stop::limit && done.instructions < guest_.instructions;
        const std::string mismatch = run_candidates(limits, stop, !goes_on || !guest_.has_large_state);
        if (!mismatch.empty()) {
            return {fmt::format("{}\n{}", mismatch, setting)};
        }
    }
    return {.statistics = translating_ != nullptr ? translating_->statistics() : subleq::jit::Statistics{},
            .cycles = done.cycles,
            .instructions = done.instructions};
}

std::vector<std::string> traits_of(const Machine& machine) {
    const Bus& bus = machine.bus();
    const BusShape& shape = bus.shape();
    const std::string& kind = machine.description().name;
    const Bus::Region* top = bus.region_at(low_bits(shape.address_bits));
    const auto is_ram = [](const Bus::Slot& slot) { return slot.device->role() == Device::Role::ram; };
    const auto is_overlay = [](const Bus::Slot& slot) {
        return slot.device->role() >= Device::Role::scanner && slot.own_words.size() == 0;
    };
    std::vector<std::string> traits{kind == "subleq" ? fmt::format("{}-bit", shape.word_bits) : kind};
    for (const auto& [holds, trait] :
         {std::pair{top != nullptr && top->storage != nullptr, "memory at the top"},
          {std::ranges::count_if(bus.slots(), is_ram) > 1, "several RAMs"},
          {find_named(bus.slots(), "writer") != nullptr, "a device that writes memory"},
          {std::ranges::any_of(bus.slots(), is_overlay), "a device over RAM"}}) {
        if (holds) {
            traits.emplace_back(trait);
        }
    }
    return traits;
}

DuelResult duel_on(const DuelSetup& setup, Choices& choices, std::uint64_t instructions, Tiering tiering) {
    const Description description = load_description(registry(), setup.rig.machine, setup.rig.overrides);
    const Program program{"random",
                          random_guest(subleq::read_spec(description.cpu.settings), setup.room, choices)};
    Duel duel(setup.rig, description, {.program = program, .instructions = instructions}, choices);
    duel.add_candidates(tiering);
    return duel.run(fmt::format("on {} with {}", setup.rig.machine, fmt::join(setup.rig.overrides, " ")));
}

} // namespace

DuelResult duel_engines(Choices& choices, std::uint64_t instructions, Tiering tiering) {
    return duel_on(random_setup(choices), choices, instructions, tiering);
}

DuelResult duel_with_other_memories(Choices& choices, std::uint64_t instructions) {
    return duel_on(random_esi_with_other_memories(choices), choices, instructions, Tiering::eager);
}

DuelResult duel_on_guest(RigOptions rig, Program program, const DuelPlan& plan, Choices& choices) {
    rig.engine = "cycle";
    Duel duel(rig, load_description(registry(), rig.machine, rig.overrides),
              {.program = std::move(program), .instructions = plan.instructions}, choices);
    std::string setting = fmt::format("on {} with {}", rig.machine, fmt::join(rig.overrides, " "));
    duel.add_translating_candidates([&](const char* engine) {
        const std::string switches = random_switches(choices, plan.tiering);
        setting += fmt::format("; {} with {}", engine, switches);
        return subleq::jit::parse_options(switches);
    });
    if (plan.is_long) {
        duel.use_interpreter_as_model();
    }
    duel.stop_within(1 + 3 * plan.instructions / plan.stops); // A third of the strides are tiny.
    return duel.run(setting);
}

DuelResult duel_on_random_description(Choices& choices) {
    const std::uint64_t kind = choices.below(16);
    const RandomMachine guest = kind == 0   ? random_tape(choices)
                                : kind == 1 ? random_xusto(choices)
                                : kind == 2 ? random_evochora(choices)
                                            : random_subleq(choices);
    Duel duel({.engine = "cycle",
               .input = random_input(choices, 20) + "\n7\n",
               .seed = choices.any(),
               .parts = &extended_registry()},
              parse_description(extended_registry(), SourceText::from_bytes("random.yaml", guest.yaml)),
              guest, choices);
    duel.add_candidates(Tiering::eager); // The guest is too short for any other.
    if (choices.one_in(8)) {
        duel.restore_at_stops();
    }
    DuelResult result = duel.run(guest.yaml);
    result.traits = traits_of(duel.machine());
    return result;
}

} // namespace minuend::test
