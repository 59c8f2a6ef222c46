#pragma once

#include "machines/soup/tape.hpp"

#include <memory>
#include <span>
#include <string>
#include <vector>

namespace minuend::soup {

/// Some consecutive pairs of one epoch.
struct Pairs {
    std::uint8_t* soup = nullptr;
    std::span<const std::uint32_t> members; ///< program numbers, two to a pair
    std::uint64_t counter = 0;              ///< the random counter of the first pair's first byte
    std::uint32_t mutation_threshold = 0;
    bool run = true; ///< false for unpaired programs, which are only mutated

    std::size_t size() const { return members.size() / 2; }
    std::uint8_t* program(std::size_t member) const {
        return soup + std::size_t{members[member]} * program_bytes;
    }
    PairLocation location(std::size_t pair) const { return {program(2 * pair), program(2 * pair + 1)}; }
    Pairs slice(std::size_t first, std::size_t count) const {
        return {soup, members.subspan(2 * first, 2 * count), counter + first * tape_bytes, mutation_threshold,
                run};
    }
};

/// Executes the soup's inner loops for one thread. All kernels give identical results.
class Kernel {
public:
    virtual ~Kernel() = default;

    /// A kernel for another thread, which shares this one's cache.
    virtual std::unique_ptr<Kernel> clone() const = 0;
    /// Call it between jobs, while neither this kernel nor a clone is running.
    virtual void evict_if_full() {}

    /// Fills whole programs with the low bytes of the random numbers from `counter` on.
    virtual void fill(std::uint64_t counter, std::span<std::uint8_t> bytes) = 0;
    /// Fills `order` with the epoch's random permutation.
    virtual void shuffle(std::uint64_t seed, std::uint64_t epoch, std::span<std::uint32_t> order) = 0;
    /// Mutates and runs pairs. Some results may reach the soup only in finish().
    virtual void run_pairs(const Pairs& pairs) = 0;
    virtual void finish() {}
    /// Runs each tape in place, until it halts or reaches the step limit.
    virtual void run(std::span<Tape> tapes) = 0;
};

/// The kernels that this host can run, fastest first. The last is "plain", the reference implementation.
std::vector<std::string> kernel_names();
/// An empty name chooses the fastest. Throws Error for a kernel that the host cannot run.
std::unique_ptr<Kernel> make_kernel(Dialect dialect, const std::string& name = {});

} // namespace minuend::soup
