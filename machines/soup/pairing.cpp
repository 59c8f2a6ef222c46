#include "machines/soup/pairing.hpp"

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

/// The range of a cell's neighbours along one axis of the grid, which does not wrap.
struct Neighbourhood {
    static constexpr std::uint32_t radius = 2;

    Neighbourhood(std::uint32_t centre, std::uint32_t length)
        : first(centre - std::min(centre, radius)), count(std::min(centre + radius + 1, length) - first) {}

    std::uint32_t first;
    std::uint32_t count;
};

} // namespace

PairSelector::PairSelector(const SoupConfig& config) : config_(config) {
    if (config.order != Order::pattern) {
        return;
    }
    list_starts_.resize(config.programs + 1);
    for (const Edge& edge : config.pattern) {
        ++list_starts_[edge.from + 1];
    }
    std::partial_sum(list_starts_.begin(), list_starts_.end(), list_starts_.begin());
    std::vector<std::uint32_t> next = list_starts_;
    neighbours_.resize(config.pattern.size());
    for (const Edge& edge : config.pattern) {
        neighbours_[next[edge.from]++] = edge.to;
    }
}

void PairSelector::pair(std::uint64_t epoch, Kernel& kernel, Pairing& pairing) const {
    pairing.members.resize(config_.programs);
    pairing.running = config_.programs / 2;
    if (config_.order == Order::fixed) {
        order_by_strides(epoch, pairing.members);
    } else if (config_.order == Order::none) {
        order_in_a_ring(epoch, pairing.members);
    } else {
        kernel.shuffle(config_.seed, epoch, pairing.members);
        if (config_.order != Order::random) {
            pair_neighbours(epoch, pairing);
        }
    }
}

/// In shuffled order, each unpaired program picks one neighbour, and pairs with it if that is unpaired too.
void PairSelector::pair_neighbours(std::uint64_t epoch, Pairing& pairing) const {
    const std::uint64_t seed = config_.seed;
    const std::uint64_t epoch_key = key(seed, epoch);
    std::vector<std::uint32_t> choices(config_.programs);
    for (std::uint32_t program = 0; program < choices.size(); ++program) {
        const std::uint64_t draw = key(seed, epoch_key ^ key(seed, program));
        choices[program] =
            config_.order == Order::grid ? grid_neighbour(program, draw) : listed_neighbour(program, draw);
    }

    // Branch-free, since a match is unpredictable: each candidate is stored, and kept by advancing `count`.
    std::vector<std::uint32_t> members(config_.programs + 2);
    std::vector<std::uint8_t> taken(config_.programs);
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
    std::copy_n(members.begin(), config_.programs, pairing.members.begin());
}

std::uint32_t PairSelector::grid_neighbour(std::uint32_t program, std::uint64_t draw) const {
    const auto width = static_cast<std::uint32_t>(config_.grid_width);
    const std::uint32_t x = program % width;
    const std::uint32_t y = program / width;
    const Neighbourhood columns(x, width);
    const Neighbourhood rows(y, static_cast<std::uint32_t>(config_.programs) / width);
    const std::uint32_t own_index = (y - rows.first) * columns.count + x - columns.first;
    std::uint32_t position = draw % (rows.count * columns.count - 1);
    position += position >= own_index ? 1 : 0;
    return (rows.first + position / columns.count) * width + columns.first + position % columns.count;
}

std::uint32_t PairSelector::listed_neighbour(std::uint32_t program, std::uint64_t draw) const {
    const std::uint32_t count = list_starts_[program + 1] - list_starts_[program];
    return count == 0 ? program : neighbours_[list_starts_[program] + draw % count];
}

} // namespace minuend::soup
