#include "machines/subleq/jit/passes/search/steps.hpp"

#include "machines/subleq/jit/frontend/block_builder.hpp"

#include <algorithm>

namespace minuend::subleq::jit {

namespace {

/// The word through which the block jumps, if it does so always and can fail in no other way.
std::optional<Word32> return_word(const Block& block) {
    const std::optional<Linear>& target = block.exit.computed;
    if (!block.returns() || target->count != 1) {
        return std::nullopt;
    }
    const Word32 word = block.values[target->slots[0].value].number;
    return block.values.is_input(*target, word) && block.write_to(word) == nullptr ? std::optional(word)
                                                                                   : std::nullopt;
}

} // namespace

const StepDecoder::Step& StepDecoder::at(Word32 pc) {
    ++steps_taken;
    const auto found = steps_.find(pc);
    return found != steps_.end() ? found->second : steps_.emplace(pc, decode(pc)).first->second;
}

/// Returns `no_slot` if the word is new and there is no room for it.
unsigned StepDecoder::slot_of(Word32 word) {
    const auto slot = static_cast<unsigned>(std::find(words_.begin(), words_.end(), word) - words_.begin());
    if (slot == words_.size() && slot < max_words) {
        words_.push_back(word);
    }
    return slot;
}

StepDecoder::Step StepDecoder::decode(Word32 pc) {
    const std::size_t dependencies = dependencies_.size();
    const Block block = build_block(info, pc, {.instructions = 1}, dependencies_);
    const Exit& exit = block.exit;
    const std::optional<Word32> returns_through = return_word(block);
    Step step{.is_usable = true,
              .branches = exit.test != Exit::Test::none,
              .number = steps_decoded(),
              .taken = exit.taken.pc,
              .untaken = exit.test != Exit::Test::none ? exit.untaken.pc : exit.taken.pc,
              .cost = block.cost.constant};
    if (block.instructions == 0 || block.arming || !block.cost.is_constant() ||
        (!returns_through && (!block.is_pure() || std::max(step.taken, step.untaken) >= info.end))) {
        dependencies_.resize(dependencies);
        return {.number = step.number};
    }
    const auto usable_slot = [&](Word32 word) {
        const unsigned slot = slot_of(word);
        step.is_usable = step.is_usable && slot != no_slot;
        return slot;
    };
    step.result = !block.writes.empty()            ? block.writes.front().value
                  : step.branches                  ? exit.tested
                  : !block.positive_counts.empty() ? block.positive_counts.front().value
                                                   : block.known_positives;
    for (unsigned i = 0; i < step.result.count; ++i) {
        ValueId& value = step.result.slots[i].value;
        value = usable_slot(block.values[value].number);
    }
    step.written = block.writes.empty() ? no_slot : usable_slot(block.writes.front().word);
    written_ |= 1U << step.written;
    step.returns_through = returns_through ? usable_slot(*returns_through) : no_slot;
    if (step.result == Linear{} && (returns_through || step.taken != pc + info.spec.length())) {
        cleared_by_jumps_ |= 1U << step.written;
    }
    return step;
}

} // namespace minuend::subleq::jit
