#include "machines/soup/matchmaker.hpp"

#include "machines/soup/random.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace minuend::soup {
namespace {

void order_by_strides(std::uint64_t epoch, std::span<std::uint32_t> members) {
    const std::uint64_t stride = (std::uint64_t{2} << epoch % std::countr_zero(members.size())) - 1;
    for (std::size_t i = 0; i < members.size(); ++i) {
        members[i] = (i * stride & (members.size() - 1)) ^ epoch % 2;
    }
}

void order_in_a_ring(std::uint64_t epoch, std::span<std::uint32_t> members) {
    const bool shifted = epoch % 2 == 0;
    std::iota(members.begin() + 1, members.end(), shifted ? 0 : 1);
    members[0] = shifted ? members.size() - 1 : 0;
}

/// The cells within reach along one axis of the grid, which does not wrap.
struct Reach {
    static constexpr std::uint32_t radius = 2;

    Reach(std::uint32_t centre, std::uint32_t length)
        : first(centre - std::min(centre, radius)), count(std::min(centre + radius + 1, length) - first) {}

    std::uint32_t first;
    std::uint32_t count;
};

} // namespace

Matchmaker::Matchmaker(const Recipe& recipe) : recipe_(recipe) {
    if (recipe.order != Order::pattern) {
        return;
    }
    list_starts_.resize(recipe.programs + 1);
    for (const Edge& edge : recipe.pattern) {
        ++list_starts_[edge.from + 1];
    }
    std::partial_sum(list_starts_.begin(), list_starts_.end(), list_starts_.begin());
    std::vector<std::uint32_t> next = list_starts_;
    neighbours_.resize(recipe.pattern.size());
    for (const Edge& edge : recipe.pattern) {
        neighbours_[next[edge.from]++] = edge.to;
    }
}

void Matchmaker::pair(std::uint64_t epoch, Kernel& kernel, Pairing& pairing) const {
    pairing.members.resize(recipe_.programs);
    pairing.running = recipe_.programs / 2;
    if (recipe_.order == Order::fixed) {
        order_by_strides(epoch, pairing.members);
    } else if (recipe_.order == Order::none) {
        order_in_a_ring(epoch, pairing.members);
    } else {
        kernel.shuffle(recipe_.seed, epoch, pairing.members);
        if (recipe_.order != Order::random) {
            pair_neighbours(epoch, pairing);
        }
    }
}

/// In shuffled order, each program that is still free asks one neighbour, once.
void Matchmaker::pair_neighbours(std::uint64_t epoch, Pairing& pairing) const {
    const std::uint64_t seed = recipe_.seed;
    const std::uint64_t epoch_key = key(seed, epoch);
    std::vector<std::uint32_t> choices(recipe_.programs);
    for (std::uint32_t program = 0; program < choices.size(); ++program) {
        const std::uint64_t draw = key(seed, epoch_key ^ key(seed, program));
        choices[program] =
            recipe_.order == Order::grid ? grid_neighbour(program, draw) : listed_neighbour(program, draw);
    }

    // Each candidate is written down first and kept or not afterwards, since a branch would be a coin toss.
    std::vector<std::uint32_t> members(recipe_.programs + 2);
    std::vector<std::uint8_t> taken(recipe_.programs);
    std::size_t count = 0;
    for (const std::uint32_t program : pairing.members) {
        const std::uint32_t choice = choices[program];
        const std::uint8_t match = (taken[program] | taken[choice] | (choice == program ? 1 : 0)) ^ 1;
        members[count] = program;
        members[count + 1] = choice;
        taken[program] |= match;
        taken[choice] |= match;
        count += 2 * match;
    }
    pairing.running = count / 2;
    for (std::uint32_t program = 0; program < taken.size(); ++program) {
        members[count] = program;
        count += taken[program] ^ 1;
    }
    std::copy_n(members.begin(), recipe_.programs, pairing.members.begin());
}

std::uint32_t Matchmaker::grid_neighbour(std::uint32_t program, std::uint64_t draw) const {
    const auto width = static_cast<std::uint32_t>(recipe_.grid_width);
    const std::uint32_t x = program % width;
    const std::uint32_t y = program / width;
    const Reach columns(x, width);
    const Reach rows(y, static_cast<std::uint32_t>(recipe_.programs) / width);
    const std::uint32_t own_place = (y - rows.first) * columns.count + x - columns.first;
    std::uint32_t place = draw % (rows.count * columns.count - 1);
    place += place >= own_place ? 1 : 0;
    return (rows.first + place / columns.count) * width + columns.first + place % columns.count;
}

std::uint32_t Matchmaker::listed_neighbour(std::uint32_t program, std::uint64_t draw) const {
    const std::uint32_t count = list_starts_[program + 1] - list_starts_[program];
    return count == 0 ? program : neighbours_[list_starts_[program] + draw % count];
}

} // namespace minuend::soup
