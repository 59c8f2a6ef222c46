#include "machines/subleq/jit/baseline/deferred_values.hpp"

namespace minuend::subleq::jit::baseline {

namespace {

Sum contents_of(Location location) {
    return {0, location};
}

} // namespace

DeferredValues::DeferredValues(std::vector<MicroOp>& ops) : ops_(ops) {
    for (Location location = 0; location < no_location; ++location) {
        states_[location].value = contents_of(location);
    }
}

void DeferredValues::set(Location location, Sum value) {
    State& state = states_[location];
    if (value == state.value) {
        return;
    }
    if (!value.is_constant() && value.base != location) {
        materialise_dependents(location);
    }
    state.value = value;
    state.is_pending = value != contents_of(location);
    if (!std::exchange(state.is_listed, true)) {
        listed_[listed_count_++] = location;
    }
}

void DeferredValues::subtract(Location source, Location target, Location dead) {
    Sum from = (*this)[source];
    const Sum to = (*this)[target];
    const Word32 difference = to.constant - from.constant;
    if (from.is_constant()) {
        return set(target, {difference, to.base, to.negated});
    }
    if (to.is_constant()) {
        return set(target, {difference, from.base, !from.negated});
    }
    if (from.base == to.base && from.negated == to.negated) {
        return set(target, {difference});
    }
    if (to.base != target || to.negated) {
        materialise(target);
        from = (*this)[source];
    }
    materialise_dependents(target, dead);
    ops_.push_back({MicroOp::Code::accumulate, target, {0, from.base, !from.negated}});
    set(target, {(*this)[target].constant - from.constant, target});
}

void DeferredValues::materialise_dependents(Location base, Location dead) {
    for (unsigned i = 0; i < listed_count_; ++i) {
        const Location location = listed_[i];
        State& state = states_[location];
        if (state.value.base == base && location != base) {
            if (location != dead) {
                ops_.push_back({MicroOp::Code::assign, location, state.value});
            }
            state.value = contents_of(location);
            state.is_pending = false;
        }
    }
}

void DeferredValues::materialise(Location location) {
    State& state = states_[location];
    if (!state.is_pending) {
        return;
    }
    if (state.value.is_constant() || state.value.base == location) {
        materialise_dependents(location);
    }
    ops_.push_back({MicroOp::Code::assign, location, state.value});
    state.value = state.value.is_constant() ? state.value : contents_of(location);
    state.is_pending = false;
}

void DeferredValues::materialise_all() {
    for (unsigned i = 0; i < listed_count_; ++i) {
        materialise(listed_[i]);
    }
    // Only constants need to stay listed, and a short list is quicker to search.
    unsigned kept = 0;
    for (unsigned i = 0; i < listed_count_; ++i) {
        State& state = states_[listed_[i]];
        state.is_listed = state.value.is_constant();
        listed_[kept] = listed_[i];
        kept += state.is_listed ? 1 : 0;
    }
    listed_count_ = kept;
}

void DeferredValues::release(Location location) {
    materialise(location);
    materialise_dependents(location);
    states_[location].value = contents_of(location);
}

void DeferredValues::forget_all() {
    for (unsigned i = 0; i < listed_count_; ++i) {
        states_[listed_[i]] = {contents_of(listed_[i])};
    }
    listed_count_ = 0;
}

} // namespace minuend::subleq::jit::baseline
