#include "core/error.hpp"
#include "machines/loader.hpp"
#include "machines/program_loader.hpp"
#include "tests/bench/section.hpp"
#include "tests/bench/sections/esi/contest.hpp"
#include "tests/bench/table.hpp"
#include "tests/bench/timing.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"
#include "tests/support/rig.hpp"

#include <cstdio>
#include <cstring>
#include <random>

namespace minuend::bench {

namespace {

/// Runs an image to its end, as an interpreter of a few lines would: through stdio, with no counts or checks.
using PlainInterpreter = void (*)(const Bytes& image, std::FILE* input, std::FILE* output);

/// It has neither input nor a timer.
void interpret_plain_esi(const Bytes& image, std::FILE* /*input*/, std::FILE* output) {
    constexpr std::size_t memory_bytes = 9 << 20; // The boot code touches the top of the stack.
    std::vector<std::uint32_t> memory(memory_bytes / 4);
    std::memcpy(memory.data(), image.data(), image.size());
    const auto operand = [&](std::uint32_t at) {
        return (memory[at] & 1) != 0 ? memory[memory[at] / 4] : memory[at];
    };
    for (std::uint32_t pc = 0, branch = 1; branch != 0;) {
        const std::uint32_t source = operand(pc);
        const std::uint32_t target = operand(pc + 1);
        branch = operand(pc + 2);
        pc += 3;
        if (target == -4U) {
            std::putc(static_cast<int>(memory[source / 4]), output);
        } else if (static_cast<std::int32_t>(memory[target / 4] -= memory[source / 4]) <= 0) {
            pc = branch / 4;
        }
    }
}

void interpret_plain_sic1(const Bytes& image, std::FILE* input, std::FILE* output) {
    constexpr std::uint8_t input_port = 253;
    constexpr std::uint8_t output_port = 254;
    Bytes memory = image;
    memory.resize(256);
    for (unsigned pc = 0; pc < input_port;) {
        const std::uint8_t target = memory[pc];
        const std::uint8_t source = memory[pc + 1];
        const std::uint8_t branch = memory[pc + 2];
        int subtrahend = memory[source];
        if (source == input_port && std::fscanf(input, "%d", &subtrahend) != 1) { // NOLINT: the input is ours
            return;
        }
        const auto result = static_cast<std::int8_t>(memory[target] - subtrahend);
        if (target == output_port) {
            std::fprintf(output, "%d\n", result);
        } else {
            memory[target] = result;
        }
        pc = result <= 0 ? branch : pc + 3;
    }
}

struct PortWorkload {
    std::string title;
    std::string machine;
    std::string source_name;
    std::string_view source;
    PlainInterpreter interpret_plainly;
};

constexpr std::string_view repeating_printer = R"(
main:   subleq  letter, -4
        subleq  MINUS_ONE, count, main
        subleq  Z, Z, 0
letter: .word   'x'
count:  .word   1 - 50000000
)";

constexpr std::string_view string_printer = R"(
main:   subleq  R3, R3
        subleq  =-text, R3
next:   subleq  ZERO, R3|I, ended
        subleq  R3|I, -4
        subleq  =-4, R3
        subleq  Z, Z, next
ended:  subleq  MINUS_ONE, lines, main
        subleq  Z, Z, 0
text:   .string32 "A guest that does nothing but print this one line\n"
lines:  .word   1 - 1000000
)";

constexpr std::string_view negating_filter = R"(
@next:  subleq @OUT, @IN
        subleq @zero, @zero, @next
@zero:  .data 0
)";

constexpr std::string_view adding_filter = R"(
@next:  subleq @sum, @IN
        subleq @sum, @IN
        subleq @OUT, @sum
        subleq @sum, @sum, @next
@sum:   .data 0
)";

std::string random_bytes_as_numbers(unsigned count) {
    std::minstd_rand random(1);
    std::string text;
    for (unsigned i = 0; i < count; ++i) {
        text += std::to_string(static_cast<std::int8_t>(random() >> 8)) + '\n';
    }
    return text;
}

double time_plain_interpreter(const PortWorkload& workload, const Bytes& image,
                              const test::Scratch& scratch) {
    using File = std::unique_ptr<std::FILE, decltype([](std::FILE* file) { std::fclose(file); })>;
    return seconds_of([&] {
        const File input(std::fopen(scratch.path("input").c_str(), "r"));
        const File output(std::fopen(scratch.path("output").c_str(), "w"));
        if (!input || !output) {
            throw Error("cannot open the files in " + scratch.folder());
        }
        workload.interpret_plainly(image, input.get(), output.get());
    });
}

/// The contestants take turns, as hosts drift.
Row time_port_workload(const PortWorkload& workload, const std::vector<std::string>& engines,
                       const test::Scratch& scratch, unsigned repeats) {
    const std::string path = scratch.write(workload.source_name, workload.source);
    const Bytes image =
        load_program(test::registry(), load_description(test::registry(), workload.machine), path).image;
    std::vector<double> best(1 + engines.size(), std::numeric_limits<double>::infinity());
    for (unsigned turn = 0; turn < repeats; ++turn) {
        best[0] = std::min(best[0], time_plain_interpreter(workload, image, scratch));
        for (std::size_t i = 0; i < engines.size(); ++i) {
            const ChildRun run = run_child({test::minuend_command({"run", path, "-m", workload.machine,
                                                                   "--headless", "--engine", engines[i]}),
                                            scratch.path("input")});
            if (run.output.empty() || run.output != scratch.read("output")) {
                throw Error(workload.title + ": the plain interpreter gives other output than " + engines[i]);
            }
            best[i + 1] = std::min(best[i + 1], run.seconds);
        }
    }
    Row row{workload.title, fmt::format("{:.3f}", best[0])};
    for (std::size_t i = 1; i < best.size(); ++i) {
        row.push_back(with_ratio(fmt::format("{:.3f}", best[i]), best[0] / best[i]));
    }
    return row;
}

void run_ports(const Arguments& arguments) {
    const test::Scratch scratch;
    scratch.write("input", random_bytes_as_numbers(10'000'000));
    std::vector<std::string> engines = test::library_engines();
    std::erase(engines, "cycle");
    std::vector<Row> rows{{"Guest", "Plain interpreter"}};
    for (const std::string& engine : engines) {
        rows.front().push_back("`" + engine + "`");
    }
    for (const PortWorkload& workload : std::vector<PortWorkload>{
             {"ESI: prints one byte 50 million times", "esi-napkin", "byte.s", repeating_printer,
              interpret_plain_esi},
             {"ESI: prints 50 MB of lines through a pointer", "esi-napkin", "lines.s", string_printer,
              interpret_plain_esi},
             {"SIC-1: negates 10 million numbers", "sic1", "negate.sic", negating_filter,
              interpret_plain_sic1},
             {"SIC-1: adds them in pairs", "sic1", "add.sic", adding_filter, interpret_plain_sic1}}) {
        rows.push_back(time_port_workload(workload, engines, scratch, arguments.repeats));
    }
    print_table("Seconds from a file to a file; Minuend's are for whole commands", rows);
}

} // namespace

Section ports_section() {
    return {"ports", "Guests that do little but input and output, against plain interpreters", {}, run_ports};
}

} // namespace minuend::bench
