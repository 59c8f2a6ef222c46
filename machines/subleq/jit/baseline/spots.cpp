#include "machines/subleq/jit/baseline/spots.hpp"

namespace minuend::subleq::jit::draft {

namespace {

Sum held_by(Spot spot) {
    return {0, spot};
}

} // namespace

Spots::Spots(std::vector<Action>& actions) : actions_(actions) {
    for (Spot spot = 0; spot < no_spot; ++spot) {
        states_[spot].value = held_by(spot);
    }
}

void Spots::put(Spot spot, Sum value, bool is_pending) {
    State& state = states_[spot];
    state.value = value;
    state.is_pending = is_pending;
    if (!std::exchange(state.is_listed, true)) {
        listed_[listed_count_++] = spot;
    }
}

void Spots::set(Spot spot, Sum value) {
    if (value == states_[spot].value) {
        return;
    }
    if (!value.is_constant() && value.base != spot) {
        settle_dependents(spot);
    }
    put(spot, value, value != held_by(spot));
}

void Spots::subtract(Spot source, Spot target, Spot doomed) {
    Sum from = (*this)[source];
    const Sum to = (*this)[target];
    const Cell difference = to.constant - from.constant;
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
        settle(target);
        from = (*this)[source];
    }
    settle_dependents(target, doomed);
    actions_.push_back({Action::Code::accumulate, target, {0, from.base, !from.negated}});
    set(target, {(*this)[target].constant - from.constant, target});
}

void Spots::settle_dependents(Spot base, Spot doomed) {
    for (unsigned i = 0; i < listed_count_; ++i) {
        const Spot spot = listed_[i];
        State& state = states_[spot];
        if (state.value.base == base && spot != base) {
            if (spot != doomed) {
                actions_.push_back({Action::Code::assign, spot, state.value});
            }
            state.value = held_by(spot);
            state.is_pending = false;
        }
    }
}

void Spots::settle(Spot spot) {
    State& state = states_[spot];
    if (!state.is_pending) {
        return;
    }
    if (state.value.is_constant() || state.value.base == spot) {
        settle_dependents(spot);
    }
    actions_.push_back({Action::Code::assign, spot, state.value});
    state.value = state.value.is_constant() ? state.value : held_by(spot);
    state.is_pending = false;
}

void Spots::settle_all() {
    for (unsigned i = 0; i < listed_count_; ++i) {
        settle(listed_[i]);
    }
    // Only the constants need stay on the list, and a short list is quick to search.
    unsigned kept = 0;
    for (unsigned i = 0; i < listed_count_; ++i) {
        State& state = states_[listed_[i]];
        state.is_listed = state.value.is_constant();
        listed_[kept] = listed_[i];
        kept += state.is_listed ? 1 : 0;
    }
    listed_count_ = kept;
}

void Spots::release(Spot spot) {
    settle(spot);
    settle_dependents(spot);
    states_[spot].value = held_by(spot);
}

void Spots::forget_all() {
    for (unsigned i = 0; i < listed_count_; ++i) {
        states_[listed_[i]] = {held_by(listed_[i])};
    }
    listed_count_ = 0;
}

} // namespace minuend::subleq::jit::draft
