#include "machines/subleq/jit/passes/search/probe.hpp"

#include <algorithm>
#include <bit>

namespace minuend::subleq::jit {

namespace {

/// With fewer levels, branches or selects are as fast.
constexpr unsigned min_levels = 4;
constexpr unsigned max_probe_instructions = 600;

/// The branches on one unknown value along a path.
struct TestedValue {
    std::uint64_t symbol = 0;
    Word32 sample = 0; ///< the value that the path is followed for
    /// Each branch divides the values below its threshold from the rest.
    std::vector<Word32> thresholds;
    std::size_t values_at_last_test = 0; ///< how many values had been tested by then
};

/// Follows one path. The first two unknown values that it tests are given samples, and any others are 0.
class Probe {
public:
    /// `sample_for` gives a value's sample from its position and its first threshold.
    Probe(StepDecoder& decoder, Word32 pc, Hints hints, auto sample_for) {
        for (unsigned n = 0; n < max_probe_instructions; ++n) {
            const StepDecoder::Step& step = decoder.at(pc);
            if (!step.is_usable || step.returns_through != StepDecoder::no_slot) {
                return;
            }
            Hint result{.constant = step.result.constant};
            for (const Term& term : step.result.terms()) {
                result = hints.add(result, hints.of(decoder.words()[term.value]), term.factor);
            }
            if (step.written != StepDecoder::no_slot) {
                hints.set(decoder.words()[step.written], result);
            }
            const Word32 sample = step.branches && !result.is_constant() ? note_test(result, sample_for) : 0;
            pc = static_cast<std::int32_t>(result.factor * sample + result.constant) > 0 ? step.untaken
                                                                                         : step.taken;
        }
    }

    std::vector<TestedValue> tested;
    std::size_t first_run = 0; ///< how many branches test the first value before one tests another

private:
    Word32 note_test(const Hint& result, auto sample_for) {
        const Word32 threshold = result.factor == 1 ? 1 - result.constant : result.constant;
        auto found = std::ranges::find(tested, result.symbol, &TestedValue::symbol);
        if (found == tested.end()) {
            found = tested.insert(
                found, {result.symbol, tested.size() < 2 ? sample_for(tested.size(), threshold) : 0});
        }
        found->thresholds.push_back(threshold);
        found->values_at_last_test = tested.size();
        first_run += tested.size() == 1 ? 1 : 0;
        return found->sample;
    }
};

/// The thresholds on one side of the first, if their distance from it keeps halving.
struct Halving {
    unsigned levels = 1;
    unsigned bits = 0; ///< of the values on this side
    Word32 error = 0;  ///< of a threshold that is off by one, as that of a test for equality is
};

Halving halving_of(const TestedValue& value, bool is_above) {
    Halving halving;
    const Word32 direction = is_above ? 1 : ~Word32{0};
    Word32 step = 0;
    for (const Word32 threshold : value.thresholds) {
        const Word32 distance = (threshold - value.thresholds.front()) * direction;
        const auto is_near = [&](Word32 other) { return distance - other + 1 <= 2; };
        const Word32 expected = step != 0 ? step / 2 : std::bit_floor(distance + 1);
        if (distance == expected ? expected != 0 : expected > 2 && is_near(expected)) {
            halving.bits = step == 0 ? std::bit_width(expected) : halving.bits;
            halving.error = halving.error != 0 ? halving.error : (distance - expected) * direction;
            step = expected;
            ++halving.levels;
        } else if (is_near(step) || is_near(0)) {
            const Word32 error = (is_near(0) ? distance : distance - step) * direction;
            halving.error = halving.error != 0 || step - 1 < 4 ? halving.error : error;
        } else {
            break;
        }
    }
    return halving;
}

/// A selector on the word that holds an unknown value, or its negation, at the first branch.
std::optional<Selector> selector_for(const StepDecoder& decoder, const Hints& hints, std::uint64_t symbol,
                                     Word32 low, unsigned bits) {
    for (unsigned slot = 0; slot < decoder.words().size(); ++slot) {
        const Hint hint = hints.of(decoder.words()[slot]);
        if (hint.symbol == symbol && hint.factor == 1) {
            return Selector{slot, low + hint.constant, bits};
        }
        if (hint.symbol == symbol && hint.factor == ~Word32{0}) {
            return Selector{slot, hint.constant - low - static_cast<Word32>(low_bits(bits)), bits};
        }
    }
    return std::nullopt;
}

/// A search whose first level is the first branch. Samples close to the first threshold make the later ones
/// converge on it.
std::optional<SearchShape> probe_levels(StepDecoder& decoder, Word32 pc, const Hints& hints) {
    const Probe below(decoder, pc, hints, [](std::size_t, Word32 threshold) { return threshold - 2; });
    const Probe above(decoder, pc, hints, [](std::size_t, Word32 threshold) { return threshold + 1; });
    SearchShape shape;
    std::vector<Selector> selectors;
    std::optional<Selector> shifted;
    // A second selector takes turns with the first. Tests of ever new values, as in a division, make no
    // search.
    constexpr std::size_t max_tested_values = 4;
    const std::size_t values = above.tested.empty() ? 0 : above.tested.front().values_at_last_test;
    for (std::size_t i = 0;
         values <= max_tested_values && i < std::min({below.tested.size(), values, std::size_t{2}}); ++i) {
        const TestedValue& value = above.tested[i];
        const Halving lower = halving_of(below.tested[i], false);
        const Halving upper = halving_of(value, true);
        const unsigned levels = std::max(lower.levels, upper.levels);
        if (below.tested[i].symbol != value.symbol || levels < min_levels || lower.bits != upper.bits ||
            upper.bits > 30 || below.tested[i].thresholds.front() != value.thresholds.front()) {
            break;
        }
        const Word32 low = value.thresholds.front() - (Word32{1} << upper.bits);
        const std::optional<Selector> selector =
            selector_for(decoder, hints, value.symbol, low, upper.bits + 1);
        if (!selector) {
            break;
        }
        selectors.push_back(*selector);
        shape.levels += levels;
        if (i == 0 && lower.error != 0 && lower.error == upper.error) {
            shifted = selector_for(decoder, hints, value.symbol, low + lower.error, upper.bits + 1);
        }
    }
    if (selectors.empty()) {
        return std::nullopt;
    }
    shape.alternatives.push_back(selectors);
    if (shifted) {
        shape.alternatives.push_back(selectors);
        shape.alternatives.front().front() = *shifted;
    }
    return shape;
}

/// Code that branches many times on any value of one word.
std::optional<SearchShape> probe_prologue(StepDecoder& decoder, Word32 pc, const Hints& hints) {
    constexpr Word32 mixed_bits = 0x5A5A5A5A;
    SearchShape shape{.levels = ~0U, .has_prologue = true};
    std::uint64_t symbol = 0;
    Word32 threshold = 0;
    std::array<unsigned, 4> residues{};
    for (const Word32 sample : {mixed_bits, ~mixed_bits}) {
        const Probe probe(decoder, pc, hints, [&](std::size_t, Word32) { return sample; });
        if (probe.first_run <= min_levels) {
            return std::nullopt;
        }
        shape.levels = std::min(shape.levels, static_cast<unsigned>(probe.first_run));
        symbol = probe.tested.front().symbol;
        threshold = probe.tested.front().thresholds.front();
        for (std::size_t i = 0; i < probe.first_run; ++i) {
            ++residues[(probe.tested.front().thresholds[i] + 1) % residues.size()];
        }
    }
    // A search's thresholds are multiples of 4, give or take the 1 by which its word is held too high or low.
    // Tests for equality come in pairs, of which the lower is the true one.
    const auto is_common = [&](unsigned count) { return 3 * count >= std::ranges::max(residues); };
    const auto low = static_cast<Word32>(std::ranges::find_if(residues, is_common) - residues.begin() - 1);
    // Code that does not start with a test of the sign expects just one sign.
    const bool tests_sign = threshold + 2 <= 4;
    const std::optional<Selector> selector =
        tests_sign ? selector_for(decoder, hints, symbol, low, 32)
                   : selector_for(decoder, hints, symbol, low + (threshold & Word32{1} << 31), 31);
    if (!selector) {
        return std::nullopt;
    }
    shape.alternatives = {{*selector}};
    shape.levels = std::max(min_levels, shape.levels / 2);
    return shape;
}

} // namespace

bool may_start_search(const TargetInfo& info, Word32 pc) {
    constexpr std::size_t max_seen = 48;
    const Spec& spec = info.spec;
    std::array<Word32, max_seen + 2> seen{pc};
    std::size_t count = spec.shape.word_bits == 32 ? 1 : 0;
    unsigned comparisons = 0;
    for (std::size_t i = 0; i < count && count <= max_seen && comparisons + 1 < min_levels; ++i) {
        const Span* code = info.memory.span_at(seen[i]);
        const auto next = static_cast<Word32>(seen[i] + spec.length());
        if (code == nullptr || !info.is_aligned(seen[i]) || !code->holds(next - 1)) {
            continue;
        }
        const auto operand = [&](unsigned position) {
            return info.value_at(*code, seen[i] + position * spec.stride());
        };
        const Word32 source = operand(spec.source);
        const Word32 target = operand(spec.target);
        const Word32 branch = operand(spec.branch);
        const Span* span = info.memory.span_at(source);
        if (span == nullptr || !info.is_aligned(source | target | branch)) {
            continue;
        }
        const bool is_comparison = source != target && branch != next && !info.is_variable(source);
        comparisons += is_comparison && info.value_at(*span, source) + 1 > 2 ? 1 : 0;
        for (const Word32 successor : {source == target ? branch : next, branch}) {
            if (std::find(seen.begin(), seen.begin() + count, successor) == seen.begin() + count) {
                seen[count++] = successor;
            }
        }
    }
    return comparisons + 1 >= min_levels;
}

std::optional<SearchShape> probe_search(StepDecoder& decoder, Word32 pc, Hints hints) {
    if (!decoder.at(pc).is_usable) {
        return std::nullopt;
    }
    if (const Linear& tested = decoder.at(pc).result; tested.count == 1) {
        hints.make_base(decoder.words()[tested.slots[0].value]);
    }
    std::optional<SearchShape> shape = probe_levels(decoder, pc, hints);
    return shape || !decoder.info.options.prologues ? shape : probe_prologue(decoder, pc, hints);
}

} // namespace minuend::subleq::jit
