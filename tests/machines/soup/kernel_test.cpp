#include "machines/soup/random.hpp"
#include "machines/soup/vector_routines.hpp"
#include "tests/machines/soup/replicators.hpp"

#include <catch2/catch.hpp>
#include <random>

namespace minuend::soup {
namespace {

using Random = std::mt19937_64;

Tape noise_tape(Random& random) {
    Tape tape;
    make_kernel(Dialect::relative, "plain")->fill(random(), tape);
    return tape;
}

/// Noise whose branches stay on the tape, so that it runs long, loops and rewrites itself.
Tape looping_tape(Dialect dialect, Random& random) {
    Tape tape = noise_tape(random);
    for (std::uint8_t& byte : tape) {
        byte = dialect == Dialect::relative ? byte % 24 - 12 : byte % 40;
    }
    return tape;
}

Tape replicator_tape(const Bytes& image, Random& random) {
    Tape tape = noise_tape(random);
    std::copy_n(image.begin(), program_bytes, tape.begin());
    return tape;
}

/// Mostly near copies of earlier tapes, which exercise the summary cache, among tapes of every other kind.
std::vector<Tape> varied_tapes(Dialect dialect, std::size_t count, std::uint64_t seed) {
    Random random(seed);
    const Bytes image = replicators(dialect);
    std::vector<Tape> tapes;
    while (tapes.size() < count) {
        const std::size_t kind = tapes.size() < 16 ? random() % 3 : random() % 12;
        if (kind < 3) {
            tapes.push_back(kind == 0   ? noise_tape(random)
                            : kind == 1 ? looping_tape(dialect, random)
                                        : replicator_tape(image, random));
        } else {
            Tape relative = tapes[random() % std::min<std::size_t>(tapes.size(), 64)];
            relative[random() % tape_bytes] ^= 1 << random() % 8;
            tapes.push_back(relative);
        }
    }
    return tapes;
}

std::vector<Tape> after_running(std::vector<Tape> tapes, Dialect dialect, const std::string& kernel) {
    make_kernel(dialect, kernel)->run(tapes);
    return tapes;
}

std::size_t count_differences(const std::vector<Tape>& left, const std::vector<Tape>& right) {
    std::size_t count = 0;
    for (std::size_t i = 0; i < left.size(); ++i) {
        count += left[i] == right[i] ? 0 : 1;
    }
    return count;
}

TEST_CASE("every kernel leaves what the bus machine leaves") {
    const Dialect dialect = GENERATE(from_range(all_dialects));
    const std::vector<Tape> tapes = varied_tapes(dialect, 200, 1);
    std::vector<Tape> expected(tapes.size());
    std::size_t limited = 0;
    for (std::size_t i = 0; i < tapes.size(); ++i) {
        test::Rig rig({.machine = std::string(machine_of(dialect)), .engine = "cycle"},
                      Program{.image = {tapes[i].begin(), tapes[i].end()}});
        limited += rig.run(step_limit) == Stop::limit ? 1 : 0;
        for (unsigned cell = 0; cell < tape_bytes; ++cell) {
            expected[i][cell] = rig.machine->bus().peek(cell).value_or(0);
        }
    }
    CHECK(limited > 0);
    for (const std::string& kernel : kernel_names()) {
        CAPTURE(machine_of(dialect), kernel);
        CHECK(count_differences(after_running(tapes, dialect, kernel), expected) == 0);
    }
}

TEST_CASE("tuned kernels equal the plain one on similar long runs") {
    const Dialect dialect = GENERATE(from_range(all_dialects));
    const std::vector<Tape> tapes = varied_tapes(dialect, 6000, 2);
    const std::vector<Tape> expected = after_running(tapes, dialect, "plain");
    for (const VectorRoutines& routines : host_vector_routines()) {
        CAPTURE(machine_of(dialect), routines.name);
        CHECK(count_differences(after_running(tapes, dialect, routines.name), expected) == 0);
    }
}

TEST_CASE("a summary holds for every tape that passes its guards, and for no other") {
    const Dialect dialect = GENERATE(from_range(all_dialects));
    Random random(3);
    const std::vector<VectorRoutines> all_routines = host_vector_routines();
    for (const Tape& original : varied_tapes(dialect, 300, 4)) {
        Tape traced = original;
        const PathSummary summary = summarise_run(dialect, traced, 0, step_limit);
        Tape matching = noise_tape(random);
        for (unsigned i = 0; i < tape_bytes; ++i) {
            matching[i] = (matching[i] & ~summary.guard_masks[i]) | (original[i] & summary.guard_masks[i]);
        }
        const std::vector<Tape> expected = after_running({original, matching}, dialect, "plain");
        REQUIRE(traced == expected[0]);
        Tape violating = matching;
        violating[summary.cell_of_rank[1]] ^= 1;
        for (const VectorRoutines& routines : all_routines) {
            Tape result;
            routines.apply(summary, matching, {result.data(), result.data() + program_bytes});
            REQUIRE(result == expected[1]);
            REQUIRE(routines.first_failed_guard(summary, matching) == PathSummary::no_rank);
            REQUIRE(routines.first_failed_guard(summary, violating) == 1);
        }
    }
}

TEST_CASE("a replicator's summary leaves its partner and its padding free") {
    const Dialect dialect = GENERATE(from_range(all_dialects));
    Random random(5);
    Tape tape = replicator_tape(replicators(dialect), random);
    const PathSummary summary = summarise_run(dialect, tape, 0, step_limit);
    CHECK(std::all_of(summary.guard_masks.begin() + 60, summary.guard_masks.end(),
                      [](auto bits) { return bits == 0; }));
    CHECK(summary.programs[1].shifts.size() + summary.programs[1].broadcasts.size() <= 4);
}

TEST_CASE("every kernel shuffles alike") {
    const std::size_t programs = GENERATE(2, 6, 254, 258, 1000, 300'002);
    const std::uint64_t epoch = GENERATE(0, 77, unlimited / 3);
    std::vector<std::uint32_t> expected(programs);
    make_kernel(Dialect::relative, "plain")->shuffle(9, epoch, expected);
    for (const VectorRoutines& routines : host_vector_routines()) {
        CAPTURE(programs, epoch, routines.name);
        std::vector<std::uint32_t> order(programs);
        routines.shuffle(9, epoch, order);
        CHECK((order == expected));
    }
}

TEST_CASE("every kernel fills and mutates alike, wherever the counters wrap") {
    constexpr std::size_t programs = 602;
    constexpr std::uint64_t increment_undone = 0 - split_mix::increment / tape_bytes * tape_bytes;
    const std::uint64_t counter =
        GENERATE_COPY(0, increment_undone - 1280, increment_undone + (1 << 30) - 1280);
    const std::uint32_t threshold = GENERATE(0, 1, 1 << 18, 12'345'678, mutation_scale - 1, mutation_scale);
    const bool run = GENERATE(false, true);
    const auto soup_from = [&](const std::string& name) {
        const auto kernel = make_kernel(Dialect::relative, name);
        Bytes soup(programs * program_bytes);
        std::vector<std::uint32_t> order(programs);
        kernel->fill(counter, soup);
        kernel->shuffle(1, 2, order);
        kernel->run_pairs({soup.data(), order, counter, threshold, run});
        kernel->finish();
        return soup;
    };
    const Bytes expected = soup_from("plain");
    for (const VectorRoutines& routines : host_vector_routines()) {
        CAPTURE(counter, threshold, run, routines.name);
        CHECK((soup_from(routines.name) == expected));
    }
}

TEST_CASE("the kernel follows a description's settings, not its name") {
    const auto dialect = [](const std::string& name, const std::vector<std::string>& overrides) {
        return dialect_of(load_description(test::registry(), name, overrides));
    };
    for (const Dialect each : all_dialects) {
        CHECK(dialect(std::string(machine_of(each)), {}) == each);
    }
    CHECK(dialect("subleq", {"cpu.branch_pointer=false"}) == Dialect::direct_branch);
    CHECK(dialect("rsubleq4", {"name=subleq", "devices.ram.size=128", "devices.ram.wait_states=2"}) ==
          Dialect::relative);

    const auto [machine, change, named] = GENERATE(table<std::string, std::string, std::string>({
        {"esi", "name=rsubleq4", "cpu.word_bits"},
        {"subleq", "cpu.wrap=false", "cpu.wrap"},
        {"subleq", "cpu.start=3", "cpu.start"},
        {"subleq", "cpu.halt.branch_to_zero=true", "cpu.halt"},
        {"subleq", "cpu.late_branch=false", "cpu.late_branch"},
        {"subleq", "cpu.operands=[source, target, branch]", "cpu.operands"},
        {"subleq", "devices.ram.size=256", "devices"},
        {"subleq-cubff", "cpu.relative=true", "cpu.operands"},
        {"rsubleq4", "cpu.relative=false", "cpu.operands"},
        {"rsubleq4", "cpu.branch_pointer=true", "cpu.branch_pointer"},
    }));
    CHECK_THROWS_WITH(dialect(machine, {change}), Catch::Contains("no kernel") && Catch::Contains(named));
}

} // namespace
} // namespace minuend::soup
