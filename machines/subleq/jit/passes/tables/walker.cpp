#include "machines/subleq/jit/passes/tables/walker.hpp"

#include "machines/subleq/jit/frontend/block_builder.hpp"

#include <algorithm>

namespace minuend::subleq::jit {

Range Range::joined(const Range& other) const {
    const std::int64_t own = static_cast<std::int32_t>(low);
    const std::int64_t others = static_cast<std::int32_t>(other.low);
    const std::int64_t first = std::min(own, others);
    const std::int64_t last = std::max(own + width, others + other.width);
    return {static_cast<Word32>(first),
            static_cast<Word32>(std::min<std::int64_t>(last - first, ~Word32{0}))};
}

std::optional<bool> Range::sign() const {
    constexpr std::uint64_t positives = 0x7FFFFFFF;
    const std::uint64_t first = low - 1;
    if (first + width < positives) {
        return true;
    }
    if (first >= positives && first + width <= ~Word32{0}) {
        return false;
    }
    return std::nullopt;
}

TreeWalker::Walk::Walk(Word32 from) : pc(from) {
    for (unsigned i = 0; i < max_words; ++i) {
        words[i][i] = 1;
    }
}

Range TreeWalker::range_of(const Form& form, const Ranges& ranges) {
    Word32 low = form.back();
    std::uint64_t width = 0;
    for (unsigned i = 0; i < max_words; ++i) {
        if (form[i] != 0) {
            const bool falls = static_cast<std::int32_t>(form[i]) < 0;
            low += form[i] * (ranges[i].low + (falls ? ranges[i].width : 0));
            width = std::min<std::uint64_t>(
                width + std::uint64_t{falls ? -form[i] : form[i]} * ranges[i].width, ~Word32{0});
        }
    }
    return {low, static_cast<Word32>(width)};
}

std::optional<unsigned> TreeWalker::sole_word(const Form& form) {
    const auto is_used = [](Word32 factor) { return factor != 0; };
    if (std::count_if(form.begin(), form.end() - 1, is_used) != 1) {
        return std::nullopt;
    }
    return static_cast<unsigned>(std::find_if(form.begin(), form.end(), is_used) - form.begin());
}

/// Returns `max_words` if the word is new and there is no room for it.
unsigned TreeWalker::slot_of(Word32 word) {
    const auto slot = static_cast<unsigned>(std::find(words_.begin(), words_.end(), word) - words_.begin());
    if (slot == words_.size() && slot < max_words) {
        words_.push_back(word);
    }
    return slot;
}

TreeWalker::Step TreeWalker::decode(Word32 pc) {
    const Block block = build_block(info_, pc, {.instructions = 1}, dependencies_);
    const Exit& exit = block.exit;
    const bool branches = exit.test != Exit::Test::none;
    if (block.instructions == 0 || !block.is_pure() || block.arming || !block.cost.is_constant() ||
        exit.taken.pc >= info_.end || exit.untaken.pc >= info_.end) {
        return {};
    }
    Step step{true,
              branches,
              max_words,
              {},
              exit.taken.pc,
              branches ? exit.untaken.pc : exit.taken.pc,
              block.cost.constant};
    step.result = !block.writes.empty()            ? block.writes.front().value
                  : branches                       ? exit.tested
                  : !block.positive_counts.empty() ? block.positive_counts.front().value
                                                   : block.known_positives;
    for (unsigned i = 0; i < step.result.count; ++i) {
        ValueId& value = step.result.slots[i].value;
        value = slot_of(block.values[value].number);
        step.is_usable = step.is_usable && value < max_words;
    }
    if (!block.writes.empty()) {
        step.written = slot_of(block.writes.front().word);
        step.is_usable = step.is_usable && step.written < max_words;
    }
    return step;
}

std::optional<TreeWalker::Next> TreeWalker::peek(const Walk& walk) {
    auto found = steps_.find(walk.pc);
    if (found == steps_.end()) {
        found = steps_.emplace(walk.pc, decode(walk.pc)).first;
    }
    peeked_ = &found->second;
    if (!peeked_->is_usable || walk.instructions == max_instructions) {
        return std::nullopt;
    }
    Next next{.branches = peeked_->branches};
    next.result.back() = peeked_->result.constant;
    for (const Term& term : peeked_->result.terms()) {
        for (unsigned i = 0; i <= max_words; ++i) {
            next.result[i] += term.factor * walk.words[term.value][i];
        }
    }
    return next;
}

void TreeWalker::advance(Walk& walk, const Next& next, bool is_positive) {
    ++steps_taken_;
    if (peeked_->written < max_words) {
        walk.words[peeked_->written] = next.result;
    }
    walk.pc = is_positive ? peeked_->untaken : peeked_->taken;
    walk.cost += peeked_->cost;
    walk.positives += is_positive && info_.counts_positives ? 1 : 0;
    ++walk.instructions;
    walk.branches += next.branches ? 1 : 0;
}

} // namespace minuend::subleq::jit
