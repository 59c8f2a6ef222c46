#include "core/error.hpp"
#include "core/files.hpp"
#include "tests/bench/section.hpp"
#include "tests/bench/table.hpp"
#include "tests/bench/timing.hpp"
#include "tests/machines/esi/sources.hpp"

#include <algorithm>
#include <array>
#include <fmt/core.h>
#include <limits>
#include <random>

namespace minuend::bench {

namespace {

constexpr std::uint32_t runtime_choice_at = 0x3ffffc;
constexpr std::uint32_t runtime_operands_at = 0x400000;
constexpr std::uint32_t runtime_heap_at = 0xa00000;
constexpr std::uint32_t runtime_heap_bytes = 1 << 14;
/// More than a host's branch predictor can learn by heart.
constexpr std::uint32_t runtime_calls = 1 << 16;

/// Seeded random operands.
class OperandSource {
public:
    std::uint32_t word() { return static_cast<std::uint32_t>(random_()); }
    std::uint32_t bits(unsigned count) { return word() >> (32 - count); }
    std::uint32_t signed_bits(unsigned count) { return bits(count + 1) - (1U << count); }
    std::uint32_t address(std::uint32_t alignment = 1) {
        return runtime_heap_at + word() % (runtime_heap_bytes / 4) / alignment * alignment;
    }
    /// Too far from any address() for a block there to overlap.
    std::uint32_t far_address(std::uint32_t alignment = 1) {
        return address(alignment) + runtime_heap_bytes / 2;
    }
    std::uint32_t next_address() { return runtime_heap_at + position_++ % runtime_heap_bytes; }

private:
    std::mt19937 random_{1};
    std::uint32_t position_ = 0;
};

using RuntimeOperands = std::array<std::uint32_t, 3>;

struct RuntimeCase {
    std::string routine;
    std::string operands;
    RuntimeOperands (*draw)(OperandSource&);
    std::string result = "R20"; ///< the register that goes into the checksum
    std::uint32_t calls = runtime_calls;
};

std::vector<RuntimeCase> runtime_cases() {
    using Source = OperandSource;
    using Three = RuntimeOperands;
    const auto words = [](Source& s) { return Three{s.word(), s.word()}; };
    const auto shift = [](Source& s) { return Three{s.word(), s.bits(5)}; };
    const auto half = [](Source& s) { return Three{s.address(2), s.bits(16)}; };
    const auto few_bytes = [](Source& s) { return Three{s.address(), s.far_address(), 1 + s.bits(2)}; };
    const auto short_block = [](Source& s) { return Three{s.address(), s.far_address(), 1 + s.bits(4)}; };
    const auto short_words = [](Source& s) { return Three{s.address(4), s.far_address(4), 16}; };
    const auto long_words = [](Source& s) { return Three{s.address(4), s.far_address(4), 1024}; };
    const auto long_block = [](Source& s) {
        return Three{s.address(4), s.far_address(4) + 1 + s.word() % 3, 1024};
    };
    constexpr std::uint32_t some = runtime_calls / 4;
    constexpr std::uint32_t few = runtime_calls / 64;
    return {
        {"lb", "random", [](Source& s) { return Three{s.address()}; }},
        {"lb", "in order", [](Source& s) { return Three{s.next_address()}; }},
        {"lb_b1", "random", [](Source& s) { return Three{s.address(4)}; }},
        {"lh", "random", half},
        {"sb", "random, any word",
         [](Source& s) {
             return Three{s.address(), s.word()};
         },
         "ZERO"},
        {"sb", "random, a byte",
         [](Source& s) {
             return Three{s.address(), s.bits(8)};
         },
         "ZERO"},
        {"sb", "in order, a byte",
         [](Source& s) {
             return Three{s.next_address(), s.bits(8)};
         },
         "ZERO"},
        {"sh", "random", half, "ZERO"},
        {"srl_16", "random", words},
        {"sra_16", "random", words},
        {"srl_1", "12 bits", [](Source& s) { return Three{s.bits(12)}; }},
        {"srl", "random", shift},
        {"shl", "random", shift},
        {"and", "random", words},
        {"and", "random, 127",
         [](Source& s) {
             return Three{s.word(), 127};
         }},
        {"and_b6", "random, 127",
         [](Source& s) {
             return Three{s.word(), 127};
         }},
        {"or", "8 bits",
         [](Source& s) {
             return Three{s.bits(8), s.bits(8)};
         }},
        {"xor", "random", words},
        {"mul", "random", words},
        {"mul", "16 by 8 bits",
         [](Source& s) {
             return Three{s.bits(16), s.bits(8)};
         }},
        {"mulhu", "random", words},
        {"mulh", "random", words},
        {"mulh", "26 by 16 bits",
         [](Source& s) {
             return Three{s.signed_bits(26), s.signed_bits(16)};
         }},
        {"udivrem", "random", words, "R21"},
        {"udivrem", "32 by 16 bits",
         [](Source& s) {
             return Three{s.word(), 1 + s.bits(16)};
         },
         "R21"},
        {"udivrem", "32 bits by 10",
         [](Source& s) {
             return Three{s.word(), 10};
         },
         "R21"},
        {"udivrem", "16 by 8 bits",
         [](Source& s) {
             return Three{s.bits(16), 1 + s.bits(8)};
         },
         "R22"},
        {"sdivrem", "random", words, "R21"},
        {"sdivrem", "31 by 15 bits",
         [](Source& s) {
             return Three{s.word(), s.signed_bits(15) | 1};
         },
         "R22"},
        {"sdivrem", "16 by 8 bits",
         [](Source& s) {
             return Three{s.bits(16), 1 + s.bits(8)};
         },
         "R21"},
        {"sdivrem", "10 bits by 10",
         [](Source& s) {
             return Three{s.bits(10), 10};
         },
         "R21"},
        {"memcpy", "1 to 4 bytes", few_bytes, "R20", some},
        {"memcpy", "1 to 16 bytes", short_block, "R20", some},
        {"memcpy", "16, aligned", short_words},
        {"memcpy_aligned", "16", short_words},
        {"memcpy", "1,024, aligned", long_words, "R20", few},
        {"memcpy", "1,024, misaligned", long_block, "R20", few / 4},
        {"memmove", "1 to 16, overlapping",
         [](Source& s) {
             const std::uint32_t from = s.address();
             return Three{from + s.bits(3), from, 1 + s.bits(4)};
         },
         "R20", some},
        {"memmove", "1,024, aligned, overlapping",
         [](Source& s) {
             const std::uint32_t from = s.address(4);
             return Three{from + 8, from, 1024};
         },
         "R20", few},
        {"memmove", "1,024, misaligned, overlapping",
         [](Source& s) {
             const std::uint32_t from = s.address();
             return Three{from + 5, from, 1024};
         },
         "R20", few / 4},
        {"memset", "1 to 16 bytes",
         [](Source& s) {
             return Three{s.address(), s.bits(8), 1 + s.bits(4)};
         },
         "R20", some},
        {"memset", "1,024 bytes",
         [](Source& s) {
             return Three{s.address(), s.bits(8), 1024};
         },
         "R20", few},
    };
}

/// Has a loop for each case, which goes through the operands for ever and prints a byte after each pass.
/// R3 is the checksum. The guest halts if its runtime lacks the routine.
std::string runtime_driver(const std::vector<RuntimeCase>& cases) {
    std::string text = fmt::format(R"(
        .include "lib/macros.s"
        .macro  case routine, result, calls
        .weak   \routine
        .pushsection .rodata
        .word   (\routine != 0) & 1f
        .popsection
1:      li      R4, {}
        li      R5, \calls
2:      .irp register, R21, R22, R23
        neg     \register, R4|I
        addi    R4, 4
        .endr
        call    \routine
        sub     R3, \result
        loop    R5, 2b
        putc    R3
        jmp     1b
        .endm
        .rodata
cases:  .text
main:   lw      T0, {}, cases
        jmp     T0|I
)",
                                   runtime_operands_at, runtime_choice_at);
    for (const RuntimeCase& each : cases) {
        text += fmt::format("case __subleq_{}, {}, {}\n", each.routine, each.result, each.calls);
    }
    return text;
}

/// What one turn of the driver's loop runs outside the routine, its call included.
constexpr double runtime_driver_instructions = 15;

void load_runtime_operands(Machine& machine, const RuntimeCase& chosen, std::size_t index) {
    Bus& bus = machine.bus();
    OperandSource source;
    bus.poke(runtime_choice_at, 4 * index);
    for (std::uint32_t offset = 0; offset < runtime_heap_bytes; offset += 4) {
        bus.poke(runtime_heap_at + offset, source.word());
    }
    Address at = runtime_operands_at;
    for (std::uint32_t call = 0; call < chosen.calls; ++call) {
        for (const std::uint32_t operand : chosen.draw(source)) {
            bus.poke(at, -operand);
            at += 4;
        }
    }
    machine.state_changed();
}

/// One runtime on one case.
class RuntimeContestant {
public:
    RuntimeContestant(const Program& program, const RuntimeCase& chosen, std::size_t index)
        : rig_({.machine = "esi-napkin"}, program), calls_(chosen.calls) {
        constexpr unsigned warming_passes = 6;
        load_runtime_operands(*rig_.machine, chosen, index);
        while (!checksum() && run_for(calls_ / 8)) { // The steps are too short to add to the count.
        }
        pass_ = rig_.machine->counters().instructions;
        run_for(warming_passes * pass_);
    }

    /// Of the first pass; empty if the runtime lacks the routine.
    std::optional<char> checksum() const {
        const std::string& output = rig_.host->output();
        return output.empty() ? std::nullopt : std::optional(output.front());
    }
    void time_pass() {
        seconds_ = std::min(seconds_, seconds_of([&] { run_for(pass_); }));
    }
    Row cells() const {
        if (!checksum()) {
            return {"", ""};
        }
        return {fmt::format("{:.0f}", static_cast<double>(pass_) / calls_ - runtime_driver_instructions),
                fmt::format("{:.1f}", seconds_ * 1e9 / calls_)};
    }

private:
    bool run_for(std::uint64_t instructions) {
        const Stop stop = rig_.run(rig_.machine->counters().instructions + instructions);
        if (stop == Stop::fault) {
            throw Error(rig_.machine->fault());
        }
        return stop != Stop::halted;
    }

    test::Rig rig_;
    std::uint32_t calls_;
    std::uint64_t pass_ = 0; ///< in instructions
    double seconds_ = std::numeric_limits<double>::infinity();
};

/// A shared host's speed drifts, so the runtimes take short turns.
Row measure_runtime_case(const std::vector<Program>& programs, const RuntimeCase& chosen, std::size_t index,
                         unsigned repeats) {
    constexpr unsigned passes_per_repeat = 8;
    std::vector<RuntimeContestant> contestants;
    contestants.reserve(programs.size());
    for (const Program& program : programs) {
        const auto checksum = contestants.emplace_back(program, chosen, index).checksum();
        if (checksum && checksum != contestants.front().checksum()) {
            throw Error(chosen.routine + ": the runtimes give different results");
        }
    }
    for (unsigned pass = 0; pass < repeats * passes_per_repeat; ++pass) {
        for (RuntimeContestant& contestant : contestants) {
            contestant.time_pass();
        }
    }
    Row row{"`" + chosen.routine + "`", chosen.operands};
    for (const RuntimeContestant& contestant : contestants) {
        const Row cells = contestant.cells();
        row.insert(row.end(), cells.begin(), cells.end());
    }
    return row;
}

void run_esi_runtime(const Arguments& arguments) {
    const std::vector<RuntimeCase> cases = runtime_cases();
    const subleq_asm::LinkInput driver = test::source(runtime_driver(cases));
    std::vector<Program> programs{test::linked({driver, test::source(".include \"lib/runtime.s\"")})};
    Row header{"Routine", "Operands", "Instructions", "ns"};
    if (const auto peer = arguments.peer("esi_runtime")) {
        programs.push_back(test::linked({driver, {*peer, read_file(*peer, 1 << 28)}}));
        header.insert(header.end(), {"The peer's instructions", "The peer's ns"});
    }
    std::vector<Row> rows{header};
    for (std::size_t index = 0; index < cases.size(); ++index) {
        const RuntimeCase& chosen = cases[index];
        rows.push_back(measure_runtime_case(programs, chosen, index, arguments.repeats));
    }
    print_table("One call on `esi-napkin`; the time includes the calling loop", rows);
}

} // namespace

Section esi_runtime_section() {
    return {"esi_runtime",
            "The routines of ESI's runtime, on random operands. Peer esi_runtime (the assembly source of "
            "another runtime)",
            {"esi_runtime"},
            run_esi_runtime};
}

} // namespace minuend::bench
