#include "core/words.hpp"
#include "machines/snapshot.hpp"
#include "machines/subleq/cpu/machine.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/rig.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

namespace minuend::test {
namespace {

using Catch::Contains;

constexpr Address vector = 0x6FFE;
constexpr Address dma = 0x7000;

/// The machine of examples/device/dma.yaml, with a program of words.
Rig dma_rig(const std::string& engine, const std::vector<std::int64_t>& words,
            std::vector<std::string> overrides = {}) {
    Program program{"test", Bytes(2 * words.size())};
    for (std::size_t i = 0; i < words.size(); ++i) {
        store_word(&program.image[2 * i], 2, static_cast<Word>(words[i]));
    }
    return {
        {source_path("examples/device/dma.yaml"), std::move(overrides), engine, "", 0, &extended_registry()},
        std::move(program)};
}

void start_copy(Rig& rig, Address from, Address to, Word words) {
    Address address = dma;
    for (const Word value : {from, to, words}) {
        Transfer transfer{address++, value, TransferKind::write};
        rig.machine->bus().perform(transfer);
    }
}

Word word_at(const Rig& rig, Address address) {
    return rig.machine->bus().peek(address).value();
}

/// Calls `action` once, at a given cycle.
class OneShot : public Device {
public:
    OneShot(Board& board, std::uint64_t cycle, std::function<void()> action)
        : event_(board, std::move(action)) {
        event_.schedule(cycle);
    }
    std::uint64_t words() const override { return 0; }

private:
    Event event_;
};

TEST_CASE("the DMA example is interrupted at the same cycle on every engine") {
    const std::string engine = GENERATE(from_range(library_engines()));
    Rig rig({source_path("examples/device/dma.yaml"), {}, engine, "", 0, &extended_registry()},
            source_path("examples/device/copy.s"));
    REQUIRE(rig.run(1'000'000) == Stop::halted);
    // The copy starts in cycle 23 and takes 60,000 more, so it ends in turn 10,000 of a loop of 6.
    CHECK(rig.host->output() == "33\n10000\n");
    CHECK(rig.machine->counters().cycles == 4 * 6 + 10'000 * 6 + 2 + 5 + 6 + 6 + 5);
}

TEST_CASE("a device's store reaches code and constants that have been translated") {
    const std::string engine = GENERATE(from_range(library_engines()));
    // The loop adds word 6 to word 8. The copy replaces that constant, or the operand that names it.
    const auto [to, from] = GENERATE(table<Address, Address>({{6, 7}, {0, 10}}));
    Rig rig = dma_rig(engine, {6, 8, 3, 9, 9, 0, -1, -3, 0, 0, 7}, {"devices.dma.cycles_per_word=110_000"});
    start_copy(rig, from, to, 1);
    rig.run(2 * 15'000);
    CHECK(word_at(rig, 8) == 10'000 * 1 + 5'000 * 3);
}

TEST_CASE("a request waits while interrupts are disabled, and for one subtraction after they are enabled") {
    const std::string engine = GENERATE(from_range(library_engines()));
    // Counts word 16 down from 5,000, enables interrupts, and jumps to 9. The handler at 12 halts.
    Rig rig = dma_rig(engine, {15, 16, 6, 18, 18, 0, 17, vector, 9, 18, 18, 99, 18, 18, -1, 1, 5000, -12, 0},
                      {"devices.dma.cycles_per_word=1"});
    start_copy(rig, 100, 101, 1);
    if (GENERATE(false, true)) {
        rig.run(100);
        const Bytes state = rig.state();
        rig = dma_rig(engine, {}, {"devices.dma.cycles_per_word=1"});
        load_state(*rig.machine, state);
    }
    REQUIRE(rig.run(20'000) == Stop::halted);
    CHECK(rig.machine->counters().instructions == 2 * 5000 - 1 + 3);
    CHECK(word_at(rig, vector + 1) == 99);
}

TEST_CASE("the description says what a device's output drives") {
    const std::string engine = GENERATE(from_range(library_engines()));
    const auto run = [&](const std::string& irq) {
        Rig rig = dma_rig(engine, {3, 3, 0}, {"devices.dma.irq=" + irq});
        start_copy(rig, 100, 101, 2);
        rig.run(50'000);
        return rig.machine->counters().instructions;
    };
    CHECK(run("halt") == 2 * 20'000 / 5);
    CHECK(run("none") == 50'000);

    SECTION("a timer can be a watchdog") {
        Rig rig =
            dma_rig(engine, {3, 3, 0}, {"devices.timer={type: timer, at: 0x6FFE, period: 7000, irq: halt}"});
        rig.machine->bus().poke(vector, 1);
        CHECK(rig.run(50'000) == Stop::halted);
        CHECK(rig.machine->counters().instructions == 7000);
    }
    SECTION("a halt port can be a software interrupt") {
        Rig rig = dma_rig(engine, {0x7020, 9, 3, 9, 9, 3, 9, 9, -1, 0},
                          {"devices.trap={type: halt, at: 0x7020, irq: interrupt}"});
        rig.machine->bus().poke(vector, 6);
        CHECK(rig.run(100) == Stop::halted);
        CHECK(word_at(rig, vector + 1) == 3);
    }
}

TEST_CASE("a device may say that the whole state has changed, in the middle of a run") {
    const std::string engine = GENERATE(from_range(library_engines()));
    Machine* machine = nullptr;
    Registry own = registry();
    own.devices.push_back({.name = "one_shot", .make = [&](const Settings&, Board& board) {
                               return std::make_unique<OneShot>(board, 110'000, [&] {
                                   store_word(machine->bus().regions()[0].storage + 2 * 6, 2, -Word{3});
                                   machine->state_changed();
                               });
                           }});
    Rig rig({"subleq16", {"devices.shot={type: one_shot}"}, engine, "", 0, &own},
            Program{"test", {6, 0, 8, 0, 3, 0, 9, 0, 9, 0, 0, 0, 255, 255}});
    machine = rig.machine.get();
    rig.run(2 * 15'000);
    CHECK(word_at(rig, 8) == 10'000 * 1 + 5'000 * 3);
}

TEST_CASE("a periodic event does not drift, even with a period shorter than an instruction") {
    const std::string engine = GENERATE(from_range(library_engines()));
    const std::uint64_t period = GENERATE(1, 7, 1001);
    Rig rig = dma_rig(engine, {3, 3, 0}, {fmt::format("devices.dma.cycles_per_word={}", period)});
    start_copy(rig, 100, 100, 60'000);
    rig.run(4000);
    CHECK(word_at(rig, dma + 2) == 60'000 - 4000 * 5 / period);
}

TEST_CASE("a store by a device changes only RAM") {
    Rig rig = dma_rig("", {}, {"devices.rom={type: rom, at: 0x7100, size: 4}"});
    Bus& bus = rig.machine->bus();
    CHECK(bus.store(5, 1));
    for (const Address address : {dma, Address{0x7100}, Address{0x7200}}) {
        CHECK_FALSE(bus.store(address, 1));
        CHECK(bus.peek(address).value_or(0) == 0);
    }
}

TEST_CASE("wiring that cannot work is refused") {
    const auto [change, cause] = GENERATE(table<std::string, std::string>({
        {"cpu.interrupt_vector=null", "'dma' is wired to interrupt, but the CPU has no interrupt vector"},
        {"cpu.interrupt_vector=0x6FFF", "the interrupt vector needs plain RAM at 0x7000"},
        {"devices.timer={type: timer, at: 0, period: 9}", "'timer' would be a second interrupt vector"},
        {"devices.dma.irq=reset", "interrupt"},
    }));
    CHECK_THROWS_WITH(dma_rig("", {}, {change}), Contains(cause));
    CHECK_THROWS_WITH(
        Rig({"xusto", {"devices.dma={type: dma, at: -9}"}, "", "", 0, &extended_registry()}, Program{}),
        Contains("'dma' signals the CPU, but the xusto CPU has no support for that"));
}

TEST_CASE("a halt is remembered by a state that was saved inside the instruction") {
    // The source is SIC-1's halt port, and the state is saved just after it has been read.
    const Program program{"test", {9, 255, 3, 9, 9, 3}};
    Rig rig({"sic1"}, program);
    for (int transfer = 0; transfer < 4; ++transfer) {
        dynamic_cast<subleq::SubleqMachine&>(*rig.machine).cpu().tick();
    }
    Bytes state = rig.state();
    if (GENERATE(false, true)) {
        // Version 1 at its release did not store the CPU's two inputs, which end the last section.
        const std::string_view name = "cpu";
        state[as_text(state).rfind(name) + name.size()] -= 2;
        state.resize(state.size() - 2);
    }
    Rig restored({"sic1"}, program);
    load_state(*restored.machine, state);
    CHECK(restored.run(100) == Stop::halted);
    CHECK(restored.machine->counters().instructions == 1);
}

} // namespace
} // namespace minuend::test
