#pragma once

#include "machines/subleq/spec.hpp"

#include <random>
#include <string>

namespace minuend::test {

/// Decisions that a fuzzer's bytes steer while they last, and a seeded generator after that.
/// Draw at most once among a call's arguments or an operator's operands: compilers order those differently.
class Choices {
public:
    explicit Choices(std::uint64_t seed, std::string steering = {})
        : random_(seed), steering_(std::move(steering)) {}

    std::uint64_t below(std::uint64_t bound) {
        const std::uint64_t drawn = random_();
        const bool steered = bound <= 256 && used_ < steering_.size();
        return (steered ? static_cast<std::uint8_t>(steering_[used_++]) : drawn) % bound;
    }
    bool one_in(std::uint64_t times) { return below(times) == times - 1; }
    std::uint64_t any() { return random_(); }

private:
    std::mt19937_64 random_;
    std::string steering_;
    std::size_t used_ = 0;
};

/// Where a random guest may put things, in words.
struct GuestRoom {
    std::uint64_t words = 0;
    std::uint64_t first_variable = 3;
    bool has_timer = false; ///< with its vector at word 0
    std::optional<Address> clock;
    std::optional<Address> input;
    std::optional<Address> output;
};

/// A loop of what compilers and people write (copies, pointers, calls, patched operands, searches on bits,
/// interrupts, I/O) with some of it aimed where it should not be. The CPU must have three absolute operands.
Bytes random_guest(const subleq::Spec& spec, const GuestRoom& room, Choices& choices);

} // namespace minuend::test
