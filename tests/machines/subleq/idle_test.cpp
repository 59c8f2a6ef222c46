#include "tests/support/linux_guest.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/translating.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>
#include <random>

namespace minuend::test {
namespace {

using namespace std::chrono_literals;
using Turns = LinuxGuest::Turns;

/// A host whose clock advances only by its sleeps, and by 100 ns at each reading.
class SleepingHost : public ScriptedHost {
public:
    explicit SleepingHost(std::string input = {}) : ScriptedHost(std::move(input)) {}

    std::chrono::nanoseconds now(const Counters& /*at*/) override {
        return 1'000'000h / 2 + slept + ++readings * 100ns;
    }
    bool rest(std::chrono::nanoseconds duration) override {
        slept += duration;
        longest = std::max(longest, duration);
        return true;
    }
    bool await_clock(std::chrono::nanoseconds duration) override { return rest(duration); }

    std::chrono::nanoseconds slept{};
    std::chrono::nanoseconds longest{};
    std::int64_t readings = 0;
};

struct SleepingRig : Rig {
    SleepingRig(const RigOptions& options, const std::string& source)
        : Rig(options, Scratch().write("guest.s", source)), sleeper(options.input) {
        machine->board().host = &sleeper;
    }
    Stop run_through_rests(std::uint64_t instructions) {
        Stop stop = Stop::resting;
        while (stop == Stop::resting) {
            stop = run(instructions);
        }
        return stop;
    }
    Word word(Address address) const { return machine->bus().peek(address).value(); }

    SleepingHost sleeper;
};

std::vector<std::string> fast_engines() {
    std::vector<std::string> engines = library_engines();
    std::erase(engines, "cycle");
    return engines;
}

/// `body` runs in a loop that disables and enables interrupts on each turn, as a kernel's does.
std::string guest_with_critical_section(std::string_view body) {
    return fmt::format(R"(.include "lib/macros.s"
        variable count
        variable sum
        variable other
        .text
tick:   subleq  INT_Z, INT_Z, INT_SAVED_PC|I
enable: li      INT_HANDLER, tick
        ret
main:   clr     INT_HANDLER
        {}
        li      INT_HANDLER, tick
        jmp     main
done:   halt
)",
                       body);
}

TEST_CASE("a kernel's idle loop sleeps for less than a tick between interrupts") {
    const std::string machine = GENERATE("esi", "esi-napkin");
    const std::string engine = GENERATE(from_range(fast_engines()));
    const LinuxGuest guest =
        GENERATE(LinuxGuest{}, LinuxGuest{.counts = false}, LinuxGuest{.off = 6000, .on = 100},
                 LinuxGuest{.turns = Turns::periodic}, LinuxGuest{.turns = Turns::by_counter_bits});
    CAPTURE(machine, engine, guest.counts, guest.off, guest.turns);
    SleepingRig rig({.machine = machine, .engine = engine}, guest.source());
    while (rig.word(LinuxGuest::jiffies_at) < 10) {
        REQUIRE(rig.run(rig.machine->counters().instructions + 2'000'000'000) != Stop::fault);
        REQUIRE(rig.word(LinuxGuest::interrupts_at) < 1000);
    }
    const Word interrupts = rig.word(LinuxGuest::interrupts_at);
    while (rig.word(LinuxGuest::jiffies_at) < 30) {
        rig.run();
    }
    // Only sleeps advance this host's clock, so nearly every interrupt has followed a full sleep.
    CHECK(rig.word(LinuxGuest::interrupts_at) - interrupts <= 31);
    CHECK(rig.word(LinuxGuest::polls_at) == rig.word(LinuxGuest::jiffies_at));
    CHECK(rig.sleeper.longest <= 7ms);
}

TEST_CASE("a counting idle loop is skipped exactly") {
    const std::string machine = GENERATE("esi", "esi-napkin");
    const Turns turns = GENERATE(Turns::even, Turns::periodic, Turns::by_counter_bits);
    const Scratch scratch;
    const std::string path =
        scratch.write("linux.s", LinuxGuest{.off = 100, .on = 60, .turns = turns}.source());
    const std::vector<std::string> overrides{"devices.timer.period=20000", "devices.ram.wait_states=1"};
    Rig fast({machine, overrides}, path);
    Rig model({machine, overrides}, path);
    const subleq::jit::Statistics& statistics = translate_with(fast, {});
    translate_with(model, {.idle = false});
    std::mt19937_64 random(1);
    for (int stop = 0; stop < 12; ++stop) {
        const Counters& done = fast.machine->counters();
        const Limits limits = stop % 2 == 0 ? Limits{done.instructions + random() % 8'000'000}
                                            : Limits{.cycles = done.cycles + random() % 80'000'000};
        fast.machine->run(limits);
        model.machine->run(limits);
        REQUIRE(fast.state() == model.state());
    }
    CHECK(statistics.skipped > fast.machine->counters().instructions / 2);
}

TEST_CASE("counters of other shapes are skipped exactly too") {
    const std::string machine = GENERATE("esi", "esi-napkin");
    const std::string body = GENERATE(
        "addi count, 0x1234567",                                          // wraps, with interrupts off
        "li INT_HANDLER, tick\n addi count, 0x1234567\n clr INT_HANDLER", // and on, where `esi` counts its
                                                                          // sign
        "inc count\n mov other, count\n add other, other",
        // an inner loop whose length varies
        "li INT_HANDLER, tick\n loop count, 1f\n li count, 40\n1: mov other, count\n2: subleq =3, other, "
        "main\n jmp 2b",
        "mov other, sum\n mov sum, count\n inc count", // a delay line
        "addi count, 0x1234567\n blez count, 1f\n inc other\n1:",
        "call enable\n inc count\n clr INT_HANDLER\n call enable\n inc other\n jmp main"); // one head, two
                                                                                           // callers
    CAPTURE(machine, body);
    const Scratch scratch;
    const std::string path = scratch.write("idle.s", guest_with_critical_section(body));
    Rig fast({machine, {"devices.timer.period=9000"}}, path);
    Rig model({machine, {"devices.timer.period=9000"}, "cycle"}, path);
    const subleq::jit::Statistics& statistics = translate_with(fast, {});
    for (const std::uint64_t end : {77'777, 150'001}) {
        fast.run(end);
        model.run(end);
        CHECK(fast.state() == model.state());
    }
    CHECK(statistics.skipped > 100'000);
}

TEST_CASE("a counting loop's rare path adds to the count of words accessed") {
    const Scratch scratch;
    const std::string path = scratch.write(
        "idle.s", guest_with_critical_section("inc count\n mov other, count\n subleq =2999, other, 1f\n"
                                              "subleq =1, other, 2f\n jmp 1f\n2: inc sum\n1:"));
    const std::vector<std::string> overrides{"cpu.count_accesses=true", "devices.timer.period=9000"};
    Rig fast({"esi-napkin", overrides}, path);
    Rig model({"esi-napkin", overrides, "cycle"}, path);
    fast.run(100'000);
    model.run(100'000);
    CHECK(model.machine->bus().peek(*model.machine->program().symbols.find("sum")) == 1);
    CHECK(fast.state() == model.state());
}

TEST_CASE("random counting loops are skipped exactly") {
    const Scratch scratch;
    std::mt19937 random(17);
    int skipped_cases = 0;
    constexpr int cases = 40;
    for (int number = 0; number < cases; ++number) {
        // Each line may branch forwards. The counter's large step takes it through every range.
        constexpr std::array<std::string_view, 3> words{"count", "sum", "other"};
        constexpr std::array<std::uint32_t, 6> constants{0, 1, ~0U, 1U << 30, 1U << 31, 3U << 30};
        std::string body = fmt::format("addi count, {}\n mov sum, count\n clr other\n", random() / 2);
        constexpr unsigned lines = 14;
        for (unsigned line = 0; line < lines; ++line) {
            const std::string source = random() % 3 == 0
                                           ? std::string(words[random() % words.size()])
                                           : fmt::format("={}", constants[random() % constants.size()]);
            const std::string_view target = words[1 + random() % 2];
            const auto branch = line + 1 + random() % std::min(3U, lines - line);
            body += fmt::format("line{}: {}subleq {}, {}, line{}\n", line,
                                line == 7 ? "li INT_HANDLER, tick\n" : "", source, target, branch);
        }
        body += fmt::format("line{}: clr INT_HANDLER", lines);
        const std::string machine = number % 2 == 0 ? "esi" : "esi-napkin";
        CAPTURE(machine, body);
        const std::string path = scratch.write("idle.s", guest_with_critical_section(body));
        Rig fast({machine, {"devices.timer.period=3000"}}, path);
        Rig model({machine, {"devices.timer.period=3000"}, "cycle"}, path);
        const subleq::jit::Statistics& statistics = translate_with(fast, {});
        fast.run(20'000);
        model.run(20'000);
        REQUIRE(fast.state() == model.state());
        skipped_cases += statistics.skipped != 0 ? 1 : 0;
    }
    CHECK(skipped_cases > cases / 2);
}

TEST_CASE("a busy loop never sleeps, however few words it touches") {
    const std::string source = GENERATE(
        guest_with_critical_section("inc count\n bgt count, =2000000000, done"),
        guest_with_critical_section("inc count\n beq count, =-5, done"),
        guest_with_critical_section("inc count\n add sum, count"),
        guest_with_critical_section("inc count\n bgtz count, 2f\n1: inc sum\n blez sum, 1b\n jmp 1b\n2:"),
        guest_with_critical_section("inc __screen_at"),
        guest_with_critical_section("li INT_HANDLER, tick\n1: inc count\n jmp 1b"),
        // These read the clock: a benchmark that counts its turns, and delays that are too short to sleep in.
        guest_with_critical_section(
            "1: inc count\n mov sum, CLOCK_S_LO\n li R3, 100\n2: loop R3, 2b\n jmp 1b"),
        clock_polling_source(1'000'000, 150, 2000));
    CAPTURE(source);
    SleepingRig rig({GENERATE("esi", "esi-napkin")}, source);
    CHECK(rig.run_through_rests(3'000'000) == Stop::limit);
    CHECK(rig.sleeper.slept == 0ns);
}

TEST_CASE("a guest that polls the clock sleeps, but never past the time that it waits for") {
    const unsigned microseconds = GENERATE(1000, 28'571);
    const std::string engine = GENERATE(from_range(fast_engines()));
    constexpr unsigned waits = 8;
    SleepingRig rig({.engine = engine}, clock_polling_source(waits, microseconds, 200'000));
    CHECK(rig.run_through_rests(unlimited) == Stop::halted);
    const std::chrono::nanoseconds wanted = waits * microseconds * 1us;
    CHECK(rig.sleeper.slept + rig.sleeper.readings * 100ns <= wanted + waits * 1us);
    CHECK(rig.sleeper.slept > wanted * 2 / 3);
    CHECK(rig.sleeper.longest <= 7ms);
}

TEST_CASE("a guest that polls the clock does not sleep while it has input to read") {
    SleepingRig rig({.input = std::string(20'000, 'x')}, clock_polling_source(1, 500'000, 2));
    rig.run_through_rests(200'000);
    CHECK(rig.sleeper.readings > 1000);
    CHECK(rig.sleeper.slept == 0ns);
}

TEST_CASE("a guest that polls the clock with the timer armed still gets an interrupt in each tick") {
    SleepingRig rig({"esi-napkin", {"devices.timer.period=5000"}}, R"(.include "lib/macros.s"
tick:   subleq  MINUS_ONE, 0x400
        subleq  INT_Z, INT_Z, INT_SAVED_PC|I
main:   li      INT_HANDLER, tick
1:      mov     R3, CLOCK_S_LO
        jmp     1b
)");
    rig.run_through_rests(200'000);
    CHECK(rig.sleeper.slept > 20ms);
    CHECK(rig.sleeper.slept <= rig.word(0x400) * 7ms);
}

} // namespace
} // namespace minuend::test
