#include "machines/subleq/jit/frontend/hints.hpp"

#include <algorithm>

namespace minuend::subleq::jit {

namespace {

/// The word that the instruction at `pc` clears, if it does so to jump.
std::optional<Word32> cleared_by_jump(const TargetInfo& info, Address pc) {
    const Spec& spec = info.spec;
    const Span* code = info.memory.span_at(pc);
    if (code == nullptr || !code->holds(pc + spec.length() - 1)) {
        return std::nullopt;
    }
    const auto operand = [&](unsigned position) {
        return info.value_at(*code, pc + position * spec.stride());
    };
    const Word32 word = operand(spec.target);
    return word == operand(spec.source) && operand(spec.branch) != pc + spec.length() &&
                   info.is_aligned(word) && info.is_ram(word)
               ? std::optional(word)
               : std::nullopt;
}

} // namespace

Hints Hints::at_entry(const TargetInfo& info, Word32 pc) {
    constexpr unsigned max_scanned = 64;
    const bool is_guest_here = pc == info.machine.cpu().registers().pc;
    std::optional<Word32> word = cleared_by_jump(info, pc - info.spec.length());
    for (unsigned i = 0; is_guest_here && !word && i < max_scanned; ++i) {
        word = cleared_by_jump(info, pc + i * info.spec.length());
    }
    Hints hints;
    if (word && (!is_guest_here || info.value_at(*info.memory.span_at(*word), *word) == 0)) {
        hints.set(*word, {});
    }
    return hints;
}

Hint Hints::of(Word32 word) const {
    const auto found = std::ranges::find(written_, word, &std::pair<Word32, Hint>::first);
    return found != written_.end() ? found->second : Hint{word, 1};
}

std::optional<Hint> Hints::relative_to(Word32 word, Word32 base) const {
    const Hint own = of(word);
    const Hint other = of(base);
    if (own.is_constant()) {
        return own;
    }
    // 1 and -1 are their own inverses.
    if (own.symbol != other.symbol || (other.factor != 1 && other.factor != ~Word32{0})) {
        return std::nullopt;
    }
    const Word32 factor = own.factor * other.factor;
    return Hint{base, factor, own.constant - factor * other.constant};
}

void Hints::set(Word32 word, const Hint& hint) {
    const auto found = std::ranges::find(written_, word, &std::pair<Word32, Hint>::first);
    if (found == written_.end()) {
        written_.emplace_back(word, hint);
    } else {
        found->second = hint;
    }
}

void Hints::make_base(Word32 word) {
    const Hints before = *this;
    const Hint base = unknown();
    const auto restate = [&](Word32 copy) {
        if (const std::optional<Hint> hint = before.relative_to(copy, word); hint && !hint->is_constant()) {
            set(copy, {base.symbol, hint->factor, hint->constant});
        }
    };
    for (const auto& entry : before.written_) {
        restate(entry.first);
    }
    if (const Hint old = before.of(word); !old.is_constant() && old.symbol <= ~Word32{0}) {
        restate(static_cast<Word32>(old.symbol));
    }
    set(word, base);
}

void Hints::forget_constants_but_zero() {
    for (auto& [word, hint] : written_) {
        hint = hint.is_constant() && hint.constant != 0 ? unknown() : hint;
    }
}

Hint Hints::add(const Hint& a, const Hint& b, Word32 factor) {
    if (!a.is_constant() && !b.is_constant() && a.symbol != b.symbol) {
        return unknown();
    }
    const Word32 total = a.factor + factor * b.factor;
    return {total == 0 ? 0 : a.is_constant() ? b.symbol : a.symbol, total, a.constant + factor * b.constant};
}

void Hints::apply(const Block& block) {
    std::vector<Hint> values;
    values.reserve(block.values.size());
    for (ValueId id = 0; id < block.values.size(); ++id) {
        const Value& value = block.values[id];
        values.push_back(value.kind == Value::Kind::input ? of(value.number) : unknown());
    }
    for (const Write& write : block.writes) {
        Hint sum{.constant = write.value.constant};
        for (const Term& term : write.value.terms()) {
            sum = add(sum, values[term.value], term.factor);
        }
        set(write.word, sum);
    }
}

} // namespace minuend::subleq::jit
