#include "machines/subleq/jit/cache/invalidator.hpp"

namespace minuend::subleq::jit {

void Invalidator::note_cpu_step(const Cpu::Instruction& done) {
    using Form = Cpu::Instruction::Form;
    const Spec& spec = info_.spec;
    const Address word = done.addresses[spec.target];
    const bool subtracts = done.form == Form::subtract;
    const bool changes = done.form == Form::input || (subtracts && done.source_value != 0);
    // Clearing a word that is already 0 is how code jumps. It does not make the word a variable.
    if (word >= info_.end ||
        !(changes || (subtracts && done.words[spec.target] != done.words[spec.source]))) {
        return;
    }
    const Address operand = done.pc + spec.target * spec.stride();
    const bool is_literal =
        !spec.is_indirect(done.words[spec.target]) && operand < info_.end && !info_.is_variable(operand);
    if (changes || is_literal) {
        invalidate(word);
    }
    if (is_literal && info_.is_ram(word)) {
        info_.flags[word] |= WordFlags::variable;
    }
}

void Invalidator::invalidate(Address word) {
    std::uint8_t& flags = info_.flags[word];
    if ((flags & WordFlags::depended_on) == 0) {
        return;
    }
    const std::vector<TranslationId> removed = cache_->invalidate(word);
    if (removed.empty()) {
        return;
    }
    statistics_.invalidated += removed.size();
    for (const TranslationId id : removed) {
        if (!cache_->translation(id).is_baseline) {
            budget_.charge_invalidation();
        }
    }
    // Loading one program over another changes a word once. A word that changes twice will change again.
    flags |= (flags & WordFlags::invalidated_once) != 0 ? WordFlags::variable : WordFlags::invalidated_once;
    invalidate_ahead(word);
}

/// Two invalidations close together suggest that a program is being loaded over another. Removing the
/// baseline code that lies ahead in one go saves changing the protection of the code pages for each function.
void Invalidator::invalidate_ahead(Address word) {
    constexpr Address max_step = 8 << 10;
    constexpr Address lookahead = 128 << 10;
    const Address step = word - std::exchange(last_invalidated_, word);
    if (step + max_step > 2 * max_step) {
        return;
    }
    const bool ascends = step <= max_step;
    const Address first = ascends ? word : word - std::min(word, lookahead);
    const Address end = std::min(first + lookahead, info_.end);
    std::vector<TranslationId> ids = cache_->dependencies().dependents_of(first, end);
    std::erase_if(ids, [&](TranslationId id) {
        const Translation& translation = cache_->translation(id);
        return !translation.is_baseline || translation.pc < first || translation.pc >= end;
    });
    cache_->remove(ids);
    statistics_.invalidated += ids.size();
    last_invalidated_ = ascends ? end : first;
}

} // namespace minuend::subleq::jit
