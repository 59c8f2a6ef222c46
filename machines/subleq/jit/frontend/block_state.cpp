#include "machines/subleq/jit/frontend/block_state.hpp"

#include <algorithm>

namespace minuend::subleq::jit {

namespace {

/// Stores wait in registers until the last guard has passed, so more would be spilled.
constexpr std::size_t max_stores = 2;
constexpr Address patch_distance_words = 32;

} // namespace

void BlockState::require(const Guard& guard) {
    if (std::find(block_.guards.begin(), block_.guards.end(), guard) == block_.guards.end()) {
        block_.guards.push_back(guard);
    }
}

/// Ensures that a computed address is not `word`, whose accesses the block reorders. False if it cannot.
bool BlockState::rule_out_alias(Word32 word, const Linear& address) {
    if (info_.is_private(word)) {
        return true;
    }
    if (address.is_constant()) {
        return block_.values.word_of(address.constant) != word;
    }
    // A word near the PC is a patched operand, which hardly ever points at itself, so a guard will pass. For
    // any other word the guard might fail every time.
    const Word32 distance = std::max(word, pc_) - std::min(word, pc_);
    if (info_.index(distance) > patch_distance_words) {
        return false;
    }
    require({Guard::Kind::avoids, address, word});
    return true;
}

std::optional<Linear> BlockState::read_static(Address address, bool may_fold) {
    const Span* span = info_.memory.span_at(address);
    if (span == nullptr || !info_.is_aligned(address) || !info_.is_touched(address)) {
        return std::nullopt;
    }
    const auto word = static_cast<Word32>(address);
    if (!span->writable) {
        return constant(info_.value_at(*span, word));
    }
    if (may_fold && !info_.is_variable(word)) {
        dependencies_.push_back(word);
        return constant(info_.value_at(*span, word));
    }
    for (const Store& store : block_.stores) {
        if (!rule_out_alias(word, store.address)) {
            return std::nullopt;
        }
    }
    return current(word);
}

Linear BlockState::current(Word32 word) {
    const Write* write = block_.write_to(word);
    return write != nullptr ? write->value : block_.values.input(word);
}

Linear& BlockState::written(Word32 word) {
    for (Write& write : block_.writes) {
        if (write.word == word) {
            return write.value;
        }
    }
    block_.writes.reserve(4);
    return block_.writes.emplace_back(Write{word}).value;
}

const Linear& BlockState::subtract_registers(Word32 source, Word32 target) {
    if (source == target) {
        return written(target) = constant(0);
    }
    const Linear subtrahend = current(source); // first, so that every compiler numbers the values alike
    const Linear value = block_.values.subtract(current(target), subtrahend);
    return written(target) = value;
}

std::optional<DataOperand> BlockState::resolve(const Linear& address, bool is_literal) {
    if (!address.is_constant()) {
        return DataOperand{address, false, info_.memory.ram.clocks};
    }
    const Word32 word = block_.values.word_of(address.constant);
    const Span* span = info_.memory.span_at(word);
    if (span == nullptr) {
        return std::nullopt;
    }
    // A word that is reached through a pointer is seldom constant, so it is treated as a computed address.
    const bool is_static =
        is_literal || !span->writable || info_.is_among_registers(word) || info_.is_variable(word);
    return DataOperand{constant(word), is_static, span->clocks};
}

std::optional<Linear> BlockState::read(const DataOperand& operand) {
    return operand.is_static ? read_static(operand.address.constant, info_.options.fold)
                             : read_computed(operand.address);
}

std::optional<Linear> BlockState::read_computed(const Linear& address) {
    require({Guard::Kind::readable, address});
    for (const Write& write : block_.writes) {
        if (!rule_out_alias(write.word, address)) {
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

bool BlockState::write(const DataOperand& operand, const Linear& old, const Linear& value) {
    if (operand.is_static) {
        const Word32 word = operand.address.constant;
        if (!info_.is_ram(word) || !info_.is_variable(word)) {
            // Clearing a word that is always 0 is how code jumps; it changes nothing.
            return old == value;
        }
        written(word) = value;
        return true;
    }
    for (Store& store : block_.stores) {
        if (block_.values.word_of(store.address.constant - operand.address.constant) == 0) {
            store.value = value;
            return true;
        }
    }
    if (block_.stores.size() == max_stores) {
        return false;
    }
    block_.stores.push_back({operand.address, value});
    // The read's guard is replaced by the stronger one.
    std::ranges::replace(block_.guards, Guard{Guard::Kind::readable, operand.address},
                         Guard{Guard::Kind::writable, operand.address});
    return true;
}

} // namespace minuend::subleq::jit
