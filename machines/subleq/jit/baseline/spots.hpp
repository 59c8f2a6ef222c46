#pragma once

#include "machines/subleq/jit/baseline/draft.hpp"

#include <array>

namespace minuend::subleq::jit::draft {

/// What each spot's value is, as against what it holds. Changes are put off until something needs them, so
/// that most clears, copies and negations are never made.
///
/// A spot whose value rests on another never has a third rest on it, so none waits for itself.
class Spots {
public:
    explicit Spots(std::vector<Action>& actions);

    const Sum& operator[](Spot spot) const { return states_[spot].value; }
    void set(Spot spot, Sum value);
    /// `target` -= `source`. `doomed` is a spot whose present value nothing after this will read.
    void subtract(Spot source, Spot target, Spot doomed);

    /// Makes a spot hold its value.
    void settle(Spot spot);
    void settle_all();
    /// Settles a spot, and takes whatever it holds from now on as its value.
    void release(Spot spot);
    /// For where paths join. All must be settled.
    void forget_all();

private:
    struct State {
        Sum value;
        bool is_pending = false;
        bool is_listed = false;
    };

    void put(Spot spot, Sum value, bool is_pending);
    void settle_dependents(Spot base, Spot doomed = no_spot);

    std::vector<Action>& actions_;
    std::array<State, no_spot> states_;
    /// Every spot whose value is not just what it holds, and perhaps others.
    std::array<Spot, no_spot> listed_{};
    unsigned listed_count_ = 0;
};

} // namespace minuend::subleq::jit::draft
