#include "machines/subleq/jit/frontend/block_state.hpp"

#include <algorithm>

namespace minuend::subleq::jit {

namespace {

/// More would only be spilled, since each store waits in registers until the last guard.
constexpr std::size_t max_stores = 2;
constexpr Address patch_distance_words = 32;

} // namespace

void BlockState::require(const Guard& guard) {
    if (std::find(block_.guards.begin(), block_.guards.end(), guard) == block_.guards.end()) {
        block_.guards.push_back(guard);
    }
}

/// Makes sure that a computed address is not a named word whose traffic the block has reordered.
bool BlockState::keep_apart(Cell word, const Linear& address) {
    if (guest_.is_private(word)) {
        return true;
    }
    if (address.is_constant()) {
        return block_.values.word_of(address.constant) != word;
    }
    // A patched operand is hardly ever its own instruction's data, so that is worth a guard. For any
    // other word the guard might fail every time.
    const Cell distance = std::max(word, pc_) - std::min(word, pc_);
    if (guest_.index(distance) > patch_distance_words) {
        return false;
    }
    require({Guard::Kind::avoids, address, word});
    return true;
}

std::optional<Linear> BlockState::read_named(Address address, bool may_fold) {
    const Span* span = guest_.memory.span_at(address);
    if (span == nullptr || !guest_.is_aligned(address) || !guest_.is_touched(address)) {
        return std::nullopt;
    }
    const auto word = static_cast<Cell>(address);
    if (!span->writable) {
        return constant(guest_.value_at(*span, word));
    }
    if (may_fold && !guest_.is_variable(word)) {
        relied_.push_back(word);
        return constant(guest_.value_at(*span, word));
    }
    if (!guest_.is_near_ram(word)) {
        return std::nullopt;
    }
    for (const Store& store : block_.stores) {
        if (!keep_apart(word, store.address)) {
            return std::nullopt;
        }
    }
    return current(word);
}

Linear BlockState::current(Cell word) {
    const Write* write = block_.write_to(word);
    return write != nullptr ? write->value : block_.values.input(word);
}

Linear& BlockState::written(Cell word) {
    for (Write& write : block_.writes) {
        if (write.word == word) {
            return write.value;
        }
    }
    block_.writes.reserve(4);
    return block_.writes.emplace_back(Write{word}).value;
}

const Linear& BlockState::subtract_registers(Cell source, Cell target) {
    const Linear value =
        source == target ? constant(0) : block_.values.subtract(current(target), current(source));
    return written(target) = value;
}

std::optional<Place> BlockState::place_at(const Linear& address, bool is_literal) {
    if (!address.is_constant()) {
        return Place{address, false, guest_.memory.ram.clocks};
    }
    const Cell word = block_.values.word_of(address.constant);
    const Span* span = guest_.memory.span_at(word);
    if (span == nullptr) {
        return std::nullopt;
    }
    // What is reached through pointers is seldom constant, so it is left to the guards.
    const bool is_named =
        is_literal || !span->writable || word < guest_.register_end || guest_.is_variable(word);
    return Place{constant(word), is_named, span->clocks};
}

std::optional<Linear> BlockState::read(const Place& place) {
    return place.is_named ? read_named(place.address.constant, guest_.options.fold)
                          : read_computed(place.address);
}

std::optional<Linear> BlockState::read_computed(const Linear& address) {
    require({Guard::Kind::readable, address});
    for (const Write& write : block_.writes) {
        if (!keep_apart(write.word, address)) {
            return std::nullopt;
        }
    }
    for (const Store& store : block_.stores) {
        if (!store.address.differs_by_constant(address)) {
            return std::nullopt;
        }
        if (block_.values.word_of(store.address.constant - address.constant) == 0) {
            return store.value;
        }
    }
    return block_.values.make({Value::Kind::load, 0, address});
}

bool BlockState::write(const Place& place, const Linear& old, const Linear& value) {
    if (place.is_named) {
        const Cell word = place.address.constant;
        if (!guest_.is_near_ram(word) || !guest_.is_variable(word)) {
            // Clearing a word that is always 0 is how code jumps; it changes nothing.
            return old == value;
        }
        written(word) = value;
        return true;
    }
    for (Store& store : block_.stores) {
        if (block_.values.word_of(store.address.constant - place.address.constant) == 0) {
            store.value = value;
            return true;
        }
    }
    if (block_.stores.size() == max_stores) {
        return false;
    }
    block_.stores.push_back({place.address, value});
    // The stronger guard takes the place of the one that the read made.
    std::replace(block_.guards.begin(), block_.guards.end(), Guard{Guard::Kind::readable, place.address},
                 Guard{Guard::Kind::writable, place.address});
    return true;
}

} // namespace minuend::subleq::jit
