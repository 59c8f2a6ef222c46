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
    std::uint64_t counter = 0;              ///< of the draw that may mutate the first pair's first byte
    std::uint32_t mutation_threshold = 0;
    bool run = true; ///< false for the leftovers of an interaction pattern, which only mutate

    std::size_t size() const { return members.size() / 2; }
    std::uint8_t* program(std::size_t member) const {
        return soup + std::size_t{members[member]} * program_bytes;
    }
    Homes homes(std::size_t pair) const { return {program(2 * pair), program(2 * pair + 1)}; }
    Pairs slice(std::size_t first, std::size_t count) const {
        return {soup, members.subspan(2 * first, 2 * count), counter + first * tape_bytes, mutation_threshold,
                run};
    }
};

/// One thread's way of doing the soup's work. All kernels give identical results.
class Kernel {
public:
    virtual ~Kernel() = default;

    /// A kernel for another thread. What either learns, both know.
    virtual std::unique_ptr<Kernel> make_colleague() const = 0;
    /// Makes room for learning more. Call it now and then, once this one and its colleagues have finished.
    virtual void tidy() {}

    /// Fills whole programs with the lowest bytes of consecutive draws.
    virtual void fill(std::uint64_t counter, std::span<std::uint8_t> bytes) = 0;
    /// Fills `order` with the epoch's random permutation.
    virtual void shuffle(std::uint64_t seed, std::uint64_t epoch, std::span<std::uint32_t> order) = 0;
    /// Mutates and runs pairs. Some results may reach the soup only in finish().
    virtual void react(const Pairs& pairs) = 0;
    virtual void finish() {}
    /// Runs each tape in place, until it halts or reaches the step limit.
    virtual void run(std::span<Tape> tapes) = 0;
};

/// The kernels that this host can run, from the fastest down to "plain", which is the definition.
std::vector<std::string> kernel_names();
/// An empty name chooses the fastest. Throws Error for a kernel that the host cannot run.
std::unique_ptr<Kernel> make_kernel(Dialect dialect, const std::string& name = {});

} // namespace minuend::soup
