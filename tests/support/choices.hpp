#pragma once

#include <cstdint>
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
    template <typename Items>
    const auto& pick(const Items& items) {
        return items[below(std::size(items))];
    }

private:
    std::mt19937_64 random_;
    std::string steering_;
    std::size_t used_ = 0;
};

} // namespace minuend::test
