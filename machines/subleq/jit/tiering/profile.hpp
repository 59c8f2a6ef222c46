#pragma once

#include "machines/subleq/interp/classic_loop.hpp"
#include "machines/subleq/jit/target/target_info.hpp"
#include "machines/subleq/jit/tiering/thresholds.hpp"

#include <unordered_map>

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
        std::uint32_t taken = 0;
        std::uint32_t untaken = 0;
    };

    static std::size_t pin_candidates(const TargetInfo& info);
    void note_use(Address word, bool is_static);

    const TargetInfo& info_;
    const Thresholds& thresholds_;
    std::vector<std::int32_t> uses_; ///< of the first words of RAM
    std::unordered_map<Word32, Outcomes> branches_;
};

} // namespace minuend::subleq::jit
