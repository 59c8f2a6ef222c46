#include "machines/soup/replication.hpp"

#include "machines/soup/random.hpp"

#include <algorithm>

namespace minuend::soup {
namespace {

constexpr std::size_t trials = 13;
constexpr unsigned generations = 5;
constexpr std::uint8_t min_agreeing_trials = 4;

/// Fills each trial's tape with the noise that the program will be paired with, and then the program.
void prepare_trials(const std::uint8_t* program, std::uint64_t counter, std::span<Tape> tapes) {
    static constexpr auto salts = [] {
        std::array<std::uint64_t, trials * program_bytes> values{};
        for (std::size_t i = 0; i < values.size(); ++i) {
            values[i] = mix(program_bytes + i);
        }
        return values;
    }();
    const std::uint64_t seed = mix(counter);
    for (std::size_t trial = 0; trial < trials; ++trial) {
        for (std::size_t i = 0; i < program_bytes; ++i) {
            tapes[trial][i] = static_cast<std::uint8_t>(mix(seed ^ salts[trial * program_bytes + i]));
        }
        std::copy_n(program, program_bytes, &tapes[trial][program_bytes]);
    }
}

unsigned score_trials(const std::uint8_t* program, std::span<const Tape> tapes) {
    std::array<std::uint8_t, program_bytes> preserved{}; // trials whose first half has the program's own byte
    std::array<std::uint8_t, program_bytes> agreeing{};  // the most trials whose second halves agree
    for (std::size_t trial = 0; trial < trials; ++trial) {
        std::array<std::uint8_t, program_bytes> same{};
        for (const Tape& other : tapes.subspan(trial)) {
            for (std::size_t i = 0; i < program_bytes; ++i) {
                same[i] += other[program_bytes + i] == tapes[trial][program_bytes + i] ? 1 : 0;
            }
        }
        for (std::size_t i = 0; i < program_bytes; ++i) {
            preserved[i] += tapes[trial][i] == program[i] ? 1 : 0;
            agreeing[i] = std::max(agreeing[i], same[i]);
        }
    }
    const auto is_reproduced = [](std::uint8_t count) { return count >= min_agreeing_trials; };
    return std::min(std::ranges::count_if(preserved, is_reproduced),
                    std::ranges::count_if(agreeing, is_reproduced));
}

} // namespace

std::vector<unsigned> replication_scores(Kernel& kernel, std::span<const std::uint8_t> programs,
                                         std::uint64_t counter) {
    std::vector<unsigned> scores(programs.size() / program_bytes);
    std::vector<Tape> starts(scores.size() * trials);
    for (std::size_t i = 0; i < scores.size(); ++i) {
        prepare_trials(&programs[i * program_bytes], counter + i,
                       std::span(starts).subspan(i * trials, trials));
    }
    std::vector<Tape> tapes = starts;
    for (unsigned generation = 0; generation < generations; ++generation) {
        for (std::size_t i = 0; i < tapes.size(); ++i) {
            std::memcpy(tapes[i].data(), &tapes[i][program_bytes], program_bytes);
            std::memcpy(&tapes[i][program_bytes], starts[i].data(), program_bytes);
        }
        kernel.run(tapes);
    }
    for (std::size_t i = 0; i < scores.size(); ++i) {
        scores[i] = score_trials(&programs[i * program_bytes], std::span(tapes).subspan(i * trials, trials));
    }
    return scores;
}

} // namespace minuend::soup
