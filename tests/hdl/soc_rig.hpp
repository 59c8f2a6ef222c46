#pragma once

#include "hdl/esi/sim/computer_builder.hpp"
#include "hdl/esi/sim/testbench.hpp"
#include "machines/builder.hpp"
#include "machines/loader.hpp"
#include "machines/program_loader.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/rig.hpp"

#include <cstdlib>

namespace minuend::test {

/// Each setup is a build of its own, so the tests keep to a few. Wait states cost no build.
struct SocSetup {
    std::string machine = "esi";
    std::vector<std::string> overrides;
    std::vector<std::string> replacements;

    SocSetup with(const std::string& override) const {
        SocSetup more = *this;
        more.overrides.push_back(override);
        return more;
    }

    Description description() const {
        return load_description(registry(), machine, with("clock_rate=40_000_000").overrides);
    }

    soc::ComputerMaker build() const {
        setenv("XDG_CACHE_HOME", build_path("tests/hdl/cache").c_str(), 1);
        ScriptedHost host;
        return soc::build_computer(soc::design_for(*build_machine(registry(), description(), host)),
                                   {replacements});
    }

    Program assemble(const std::string& source) const {
        const Scratch scratch;
        return load_program(registry(), description(),
                            scratch.write("guest.s", ".include \"lib/macros.s\"\n" + source));
    }
};

/// The other value of every parameter.
inline const SocSetup napkin_soc{"esi-napkin",
                                 {"devices.timer.period=96", "devices.console.blocking=true",
                                  "devices.console.at_end=-1", "devices.ram.size=16MiB",
                                  "devices.screen.at=0x200000"}};

/// Its time starts a millisecond before the seconds carry into their high word.
class SocHost : public ScriptedHost {
public:
    using ScriptedHost::ScriptedHost;

    std::chrono::nanoseconds now(const Counters& at) override {
        return std::chrono::seconds(std::int64_t{1} << 32) - std::chrono::milliseconds(1) +
               static_cast<std::int64_t>(at.cycles) * soc::clock_period;
    }
};

struct SocInput {
    std::string bytes;
    std::vector<std::int32_t> keys;
};

/// The computer on its test bench, ready to run.
struct SocRig {
    enum class Check : bool { no, yes };

    SocRig(const SocSetup& setup, soc::Computer* made, const Program& program, const SocInput& input = {},
           Check check = Check::yes)
        : host(input.bytes), computer(made) {
        for (const std::int32_t key : input.keys) {
            host.add_key(0, key);
        }
        const Description description = setup.description();
        machine = build_machine(soc::with_monitor(registry()), description, host);
        machine->load(program);
        if (check == Check::yes) {
            checker.emplace(registry(), description, program);
        }
        testbench.emplace(*machine, soc::design_for(*machine), *computer,
                          soc::InputWiring{.keyboard = [] { return true; }}, checker ? &*checker : nullptr);
    }

    Stop run(std::uint64_t max_cycles = 40'000'000) {
        Stop stop = Stop::limit;
        while (stop == Stop::limit && machine->counters().cycles < max_cycles) {
            stop = testbench->run({.cycles = max_cycles});
        }
        return stop;
    }

    /// Runs to the end, and returns all the output.
    std::string output() {
        run();
        testbench->finish();
        return host.output();
    }

    SocHost host;
    std::unique_ptr<soc::Computer> computer;
    std::unique_ptr<Machine> machine;
    std::optional<soc::Checker> checker;
    std::optional<soc::Testbench> testbench;
};

/// Prints the low byte of each of `count` inputs.
inline std::string soc_echo_guest(std::size_t count) {
    return "main: li R3, " + std::to_string(count) + R"(
1:      getc    R4
        beqz    R4, 1b
        putc    R4
        loop    R3, 1b
        halt
)";
}

inline std::string low_bytes_of(const std::vector<std::int32_t>& events) {
    return {events.begin(), events.end()};
}

} // namespace minuend::test
