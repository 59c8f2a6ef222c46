#include "machines/subleq/jit/tiering/profile.hpp"

#include <algorithm>

namespace minuend::subleq::jit {

namespace {

/// Reaching a pinned word through a pointer fails a guard, which costs far more than a pin saves.
constexpr std::int32_t pointer_penalty = 100;
constexpr std::size_t max_branches = 1 << 18;

} // namespace

std::size_t Profile::pin_candidates(const Guest& guest) {
    const Span& ram = guest.memory.ram;
    return guest.index(guest.register_end != 0 ? guest.register_end - ram.base
                                               : std::min<Address>(ram.size, guest.spec.stride() << 16));
}

void Profile::start_sample() {
    for (std::int32_t& uses : uses_) {
        uses -= uses / 8;
    }
    if (branches_.size() > max_branches) {
        branches_.clear();
    }
}

void Profile::note_use(Address word, bool is_named) {
    const std::uint64_t index = guest_.index(word - guest_.memory.ram.base);
    if (index < uses_.size()) {
        uses_[index] += is_named ? 1 : -pointer_penalty;
    }
}

void Profile::note(const Subtraction& step) {
    const auto is_named = [&](unsigned position, bool is_direct) {
        return is_direct && !guest_.is_variable(step.pc + position * guest_.spec.stride());
    };
    // A clear has no use for the old value, so it says little.
    if (step.source != step.target || !is_named(guest_.spec.target, step.target_is_direct)) {
        note_use(step.source, is_named(guest_.spec.source, step.source_is_direct));
        note_use(step.target, is_named(guest_.spec.target, step.target_is_direct));
    }
}

void Profile::note_branch(Address from, Address to) {
    Outcomes& outcomes = branches_[static_cast<Cell>(from)];
    ++(to == from + guest_.spec.length() ? outcomes.untaken : outcomes.taken);
}

bool Profile::is_erratic(Cell pc) const {
    const auto found = branches_.find(pc);
    if (found == branches_.end()) {
        return false;
    }
    const auto [taken, untaken] = found->second;
    return std::uint64_t{std::min(taken, untaken)} * 8 >= std::uint64_t{taken} + untaken;
}

std::vector<Cell> Profile::best_pins(unsigned count) const {
    std::vector<Cell> words;
    for (std::size_t index = 0; index < uses_.size(); ++index) {
        const auto word = static_cast<Cell>(guest_.memory.ram.base + index * guest_.spec.stride());
        if (uses_[index] > 0 && (guest_.marks_of(word) & (mark::variable | mark::device)) == mark::variable) {
            words.push_back(word);
        }
    }
    std::stable_sort(words.begin(), words.end(),
                     [&](Cell a, Cell b) { return worth_of({a}) > worth_of({b}); });
    words.resize(std::min<std::size_t>(words.size(), count));
    return words;
}

std::int64_t Profile::worth_of(const std::vector<Cell>& pins) const {
    std::int64_t worth = 0;
    for (const Cell word : pins) {
        worth += uses_[guest_.index(word - guest_.memory.ram.base)];
    }
    return worth;
}

} // namespace minuend::subleq::jit
