#include "tests/support/engine_duel.hpp"

#include "machines/subleq/jit/engine.hpp"
#include "machines/subleq/loop_engine.hpp"
#include "tests/support/rig.hpp"

#include <fmt/format.h>

namespace minuend::test {

namespace {

using subleq::SubleqMachine;
using subleq::jit::Options;
using subleq::jit::TranslatingEngine;

struct Arena {
    RigOptions rig;
    GuestRoom room;
};

Arena random_esi(Choices& choices) {
    // A large RAM has its registers set apart, and a small one does not.
    Arena arena{
        {choices.one_in(2) ? "esi" : "esi-napkin",
         {"devices.screen=null", choices.one_in(4) ? "devices.ram.size=32KiB" : "devices.ram.size=4MiB"}},
        {.words = 6000, .has_timer = true, .clock = 0x100, .input = 0xFFFFFFFC, .output = 0xFFFFFFFC}};
    constexpr std::uint64_t periods[] = {1, 7, 97, 1500, 20000, 300000};
    const std::uint64_t period = periods[choices.below(6)];
    arena.rig.overrides.push_back(fmt::format("devices.timer.period={}", period + choices.below(3)));
    return arena;
}

Arena random_variant(Choices& choices) {
    const unsigned bits = 16U << choices.below(3);
    const bool by_bytes = choices.one_in(2);
    const Address port = 0xFFF8;
    Arena arena{
        {"subleq16",
         {fmt::format("cpu.word_bits={}", bits), by_bytes ? "cpu.address_unit=byte" : "cpu.address_unit=word",
          fmt::format("cpu.io.at={}", port), fmt::format("devices.console.at={}", port),
          "cpu.halt.pc_from=null", fmt::format("devices.ram.size={}B", 6000 * bits / 8)}},
        {.words = 6000, .input = port, .output = port}};
    std::vector<std::string>& overrides = arena.rig.overrides;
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
        arena.room.has_timer = true;
    }
    if (choices.one_in(3)) { // The code and its constants go in a slower memory of their own.
        const unsigned unit = by_bytes ? bits / 8 : 1;
        const unsigned split = choices.one_in(2) ? 207 : 4000;
        const char* type = choices.one_in(4) ? "ram" : "rom";
        overrides.push_back(fmt::format("devices.ram.size={}", split * unit));
        overrides.push_back(fmt::format("devices.upper={{type: {}, at: {}, size: {}, wait_states: {}}}", type,
                                        split * unit, (6000 - split) * unit, choices.below(3)));
    }
    return arena;
}

Arena random_arena(Choices& choices) {
    Arena arena;
    switch (choices.below(8)) {
    case 0:
        arena = {{choices.one_in(2) ? "sic1" : "sic1-game"}, {.words = 253, .input = 253, .output = 254}};
        break;
    case 1: arena = {{"subleq16"}, {.words = 6000, .input = 0xFFFF, .output = 0xFFFF}}; break;
    case 2:
    case 3: arena = random_variant(choices); break;
    default: arena = random_esi(choices); break;
    }
    if (choices.one_in(5)) {
        arena.rig.overrides.push_back(fmt::format("devices.ram.wait_states={}", 1 + choices.below(4)));
    }
    for (int i = 0; i < 300; ++i) {
        arena.rig.input += fmt::format("{} ", choices.any() % 128);
    }
    arena.rig.engine = "cycle";
    return arena;
}

Options random_options(Choices& choices) {
    Options options{.eager = !choices.one_in(4), .cache_bytes = choices.one_in(8) ? 1U << 16 : 1U << 22};
    for (bool* on : {&options.draft, &options.returns, &options.fold, &options.pin, &options.propagate,
                     &options.dead_writes, &options.speculate, &options.inlining, &options.select,
                     &options.tables, &options.link}) {
        *on = !choices.one_in(8);
    }
    return options;
}

struct Contender {
    Rig rig;
    const TranslatingEngine* translating = nullptr;
};

std::vector<Contender> contenders_for(const Arena& arena, const Description& description,
                                      const Program& program, Choices& choices) {
    std::vector<Contender> all;
    const auto machine_of_next = [&]() -> SubleqMachine& {
        return dynamic_cast<SubleqMachine&>(
            *all.emplace_back(Contender{Rig(arena.rig, description, program)}).rig.machine);
    };
    SubleqMachine& plain = machine_of_next();
    plain.use_engine("loop", std::make_unique<subleq::LoopEngine>(plain));
    for (const auto make : {subleq::jit::make_bytecode_backend, subleq::jit::make_native_backend}) {
        if (auto backend = make(); backend && !TranslatingEngine::objection(plain)) {
            SubleqMachine& machine = machine_of_next();
            const char* name = backend->is_native() ? "jit" : "interp";
            auto engine =
                std::make_unique<TranslatingEngine>(machine, std::move(backend), random_options(choices));
            all.back().translating = engine.get();
            machine.use_engine(name, std::move(engine));
        }
    }
    return all;
}

std::string describe_end(const Rig& rig, Stop stop) {
    const auto& machine = dynamic_cast<const SubleqMachine&>(*rig.machine);
    return fmt::format("{} stopped ({}) at {:#x} after {} instructions and {} cycles", machine.engine_name(),
                       name_of(stop), machine.cpu().registers().pc, machine.counters().instructions,
                       machine.counters().cycles);
}

} // namespace

DuelResult duel_engines(Choices& choices, std::uint64_t instructions) {
    const Arena arena = random_arena(choices);
    const Rig empty(arena.rig, Program{});
    const Description& description = empty.machine->description();
    const Program program{
        "random", random_guest(dynamic_cast<SubleqMachine&>(*empty.machine).spec(), arena.room, choices)};
    Rig model(arena.rig, description, program);
    std::vector<Contender> contenders = contenders_for(arena, description, program, choices);

    for (Stop stop = Stop::limit;
         stop == Stop::limit && model.machine->counters().instructions < instructions;) {
        const Counters now = model.machine->counters();
        const std::uint64_t drawn = choices.any();
        const std::uint64_t stride = 1 + drawn % (choices.one_in(3) ? 50 : instructions / 2);
        const Limits limits =
            choices.one_in(3) ? Limits{.cycles = now.cycles + stride * 5} : Limits{now.instructions + stride};
        stop = model.machine->run(limits);
        const Bytes state = model.state();
        for (const Contender& contender : contenders) {
            const Rig& rig = contender.rig;
            const Stop own = rig.machine->run(limits);
            if (own != stop || rig.state() != state || rig.host->output() != model.host->output()) {
                return {fmt::format("on {} with {}, {}, and {} with another state", arena.rig.machine,
                                    fmt::join(arena.rig.overrides, " "), describe_end(model, stop),
                                    describe_end(rig, own))};
            }
        }
    }
    const TranslatingEngine* last = contenders.back().translating;
    return {{},
            last != nullptr ? last->statistics() : subleq::jit::Statistics{},
            model.machine->counters().cycles};
}

} // namespace minuend::test
