#pragma once

#include "machines/subleq/jit/baseline/function.hpp"

#include <array>

namespace minuend::subleq::jit::baseline {

/// Tracks each location's logical value as a Sum, and emits the write ("materialises" it) only when something
/// needs it. Most clears, copies and negations are thus never emitted. A location whose value refers to
/// another is never itself referred to, so there are no cycles.
class DeferredValues {
public:
    explicit DeferredValues(std::vector<MicroOp>& ops);

    const Sum& operator[](Location location) const { return states_[location].value; }
    void set(Location location, Sum value);
    /// `target` -= `source`. The present value of `dead` will not be read again, and is not materialised.
    void subtract(Location source, Location target, Location dead);

    /// Emits the write that makes a location hold its logical value.
    void materialise(Location location);
    void materialise_all();
    /// Materialises a location and its dependents, so that its contents can change.
    void release(Location location);
    /// Forgets known constants, for where paths join. Every location must be materialised.
    void forget_all();

private:
    struct State {
        Sum value;
        bool is_pending = false;
        bool is_listed = false;
    };

    void materialise_dependents(Location base, Location dead = no_location);

    std::vector<MicroOp>& ops_;
    std::array<State, no_location> states_;
    /// Includes every location whose logical value is not simply its contents.
    std::array<Location, no_location> listed_{};
    unsigned listed_count_ = 0;
};

} // namespace minuend::subleq::jit::baseline
