#pragma once

#include "machines/subleq/interp/classic_loop.hpp"
#include "machines/subleq/jit/target/target_info.hpp"
#include "machines/subleq/jit/tiering/thresholds.hpp"

namespace minuend::subleq::jit {

/// Word uses and branch outcomes, gathered over short interpreted runs of the hot code.
class Profile {
public:
    Profile(const TargetInfo& info, const Thresholds& thresholds)
        : info_(info), thresholds_(thresholds), uses_(pin_candidates(info)) {}

    /// Reduces the weight of earlier runs.
    void decay();
    void note_operands(const Subtraction& step);
    void note_branch(Address from, Address to);

    /// Whether the branch at `pc` often goes each way.
    bool is_unpredictable(Word32 pc) const;
    /// The words most worth a host register, best first.
    std::vector<Word32> best_pins(unsigned count) const;
    /// The total use count of some words.
    std::int64_t uses_of(const std::vector<Word32>& pins) const;

private:
    struct Outcomes {
        Word32 pc = 0;
        std::uint16_t taken = 0;
        std::uint16_t untaken = 0;
    };

    static constexpr std::size_t branch_slots = 1 << 15;

    std::size_t slot_of(Address pc) const { return info_.index(pc) % branch_slots; }
    static std::size_t pin_candidates(const TargetInfo& info);
    void note_use(Address word, bool is_static);

    const TargetInfo& info_;
    const Thresholds& thresholds_;
    std::vector<std::int32_t> uses_; ///< of the first words of RAM
    /// Hashed by address. A branch takes its place from another that has been seen little.
    std::vector<Outcomes> branches_{branch_slots};
};

} // namespace minuend::subleq::jit
