#include "machines/subleq/jit/tiering/profile.hpp"

#include <algorithm>

namespace minuend::subleq::jit {

namespace {

/// Reaching a pinned word through a pointer fails a guard, which costs far more than a pin saves.
constexpr std::int32_t pointer_penalty = 100;

} // namespace

std::size_t Profile::pin_candidates(const TargetInfo& info) {
    const Span& ram = info.memory.ram;
    return info.index(info.register_end != 0 ? info.register_end - ram.base
                                             : std::min<Address>(ram.size, info.spec.stride() << 16));
}

void Profile::decay() {
    for (std::int32_t& uses : uses_) {
        uses -= uses / 8;
    }
}

void Profile::note_use(Address word, bool is_static) {
    const std::uint64_t index = info_.index(word - info_.memory.ram.base);
    if (index < uses_.size()) {
        uses_[index] += is_static ? 1 : -pointer_penalty;
    }
}

void Profile::note_operands(const Subtraction& step) {
    const auto is_static = [&](unsigned position, bool is_direct) {
        return is_direct && !info_.is_variable(step.pc + position * info_.spec.stride());
    };
    // A clear does not read the word, so it gains little from a pin.
    if (step.source != step.target || !is_static(info_.spec.target, step.target_is_direct)) {
        note_use(step.source, is_static(info_.spec.source, step.source_is_direct));
        note_use(step.target, is_static(info_.spec.target, step.target_is_direct));
    }
}

void Profile::note_branch(Address from, Address to) {
    Outcomes& outcomes = branches_[slot_of(from)];
    if (outcomes.pc != from || std::max(outcomes.taken, outcomes.untaken) == UINT16_MAX) {
        outcomes.taken /= 2;
        outcomes.untaken /= 2;
        outcomes.pc = outcomes.taken + outcomes.untaken == 0 ? static_cast<Word32>(from) : outcomes.pc;
    }
    if (outcomes.pc == from) {
        ++(to == from + info_.spec.length() ? outcomes.untaken : outcomes.taken);
    }
}

bool Profile::is_unpredictable(Word32 pc) const {
    const Outcomes& found = branches_[slot_of(pc)];
    const auto [seen_at, taken, untaken] =
        found.pc == pc && found.taken + found.untaken != 0 ? found : Outcomes{pc, 1, 0};
    return std::uint64_t{std::min(taken, untaken)} * 16 >=
           (std::uint64_t{taken} + untaken) * thresholds_.unpredictable_sixteenths;
}

std::vector<Word32> Profile::best_pins(unsigned count) const {
    std::vector<Word32> words;
    for (std::size_t index = 0; index < uses_.size(); ++index) {
        const auto word = static_cast<Word32>(info_.memory.ram.base + index * info_.spec.stride());
        if (uses_[index] > 0 &&
            (info_.flags[word] & (WordFlags::variable | WordFlags::device)) == WordFlags::variable) {
            words.push_back(word);
        }
    }
    std::ranges::stable_sort(words, std::greater(), [&](Word32 word) { return uses_of({word}); });
    words.resize(std::min<std::size_t>(words.size(), count));
    return words;
}

std::int64_t Profile::uses_of(const std::vector<Word32>& pins) const {
    std::int64_t total = 0;
    for (const Word32 word : pins) {
        total += uses_[info_.index(word - info_.memory.ram.base)];
    }
    return total;
}

} // namespace minuend::subleq::jit
