#include "machines/subleq/jit/passes/search/closed_form.hpp"

#include <bit>
#include <map>

namespace minuend::subleq::jit {

namespace {

constexpr std::size_t max_monomials = 200;

/// A product of bits, with bit 32 s + n for bit n of selector s, and its weight.
using Monomial = std::pair<std::uint64_t, Word32>;
/// In order of the products, with no constant term.
using Polynomial = std::vector<Monomial>;

/// The node's function is `if_clear + bit * (weight + if_set - if_clear)`.
Polynomial expand(std::uint64_t bit, Word32 weight, const Polynomial& if_clear, const Polynomial& if_set) {
    Polynomial change;
    if (weight != 0) {
        change.emplace_back(bit, weight);
    }
    for (std::size_t i = 0, j = 0; i < if_clear.size() || j < if_set.size();) {
        const bool takes_clear =
            j == if_set.size() || (i < if_clear.size() && if_clear[i].first <= if_set[j].first);
        const bool takes_set =
            i == if_clear.size() || (j < if_set.size() && if_set[j].first <= if_clear[i].first);
        const std::uint64_t product = takes_clear ? if_clear[i].first : if_set[j].first;
        const Word32 added = takes_set ? if_set[j++].second : 0;
        if (const Word32 difference = added - (takes_clear ? if_clear[i++].second : 0); difference != 0) {
            change.emplace_back(product | bit, difference);
        }
    }
    Polynomial sum(if_clear.size() + change.size());
    std::merge(if_clear.begin(), if_clear.end(), change.begin(), change.end(), sum.begin());
    return sum;
}

std::optional<Polynomial> polynomial_of(const Diagrams& diagrams, unsigned root,
                                        std::span<const SelectorBit> order) {
    std::unordered_map<unsigned, Polynomial> of_node{{0, {}}};
    for (const unsigned id : diagrams.reachable_from(root)) {
        const Diagrams::Node& node = diagrams[id];
        const auto [selector, bit] = order[node.level];
        Polynomial polynomial = expand(std::uint64_t{1} << (32 * selector + bit), node.weight,
                                       of_node.at(node.if_clear), of_node.at(node.if_set));
        if (polynomial.size() > max_monomials) {
            return std::nullopt;
        }
        of_node.emplace(id, std::move(polynomial));
    }
    return std::move(of_node.at(root));
}

} // namespace

std::optional<ClosedForm> ClosedForm::of(const Diagrams& diagrams, const Diagram& diagram,
                                         std::span<const SelectorBit> order, bool may_count_bits) {
    const std::optional<Polynomial> polynomial = polynomial_of(diagrams, diagram.node, order);
    if (!polynomial) {
        return std::nullopt;
    }
    // Products that differ only by a shift are bits of one word.
    std::map<std::uint64_t, std::array<Word32, 32>> words;
    for (const auto& [product, weight] : *polynomial) {
        const int lowest = std::countr_zero(static_cast<Word32>(product | product >> 32));
        words[product >> lowest][lowest] = weight;
    }
    ClosedForm form;
    form.constant_ = diagram.constant;
    for (const auto& [operands, weights] : words) {
        form.add_parts(operands, weights, may_count_bits);
    }
    return form;
}

/// Bits whose weights double make a mask, and bits of equal weight a population count.
void ClosedForm::add_parts(std::uint64_t operands, std::array<Word32, 32> weights, bool may_count_bits) {
    for (unsigned lowest = 0; lowest < weights.size(); ++lowest) {
        const Word32 factor = weights[lowest];
        if (factor == 0) {
            continue;
        }
        Word32 doubling = 0;
        Word32 equal = 0;
        for (unsigned bit = lowest; bit < weights.size(); ++bit) {
            doubling |= weights[bit] != 0 && weights[bit] == factor << (bit - lowest) ? Word32{1} << bit : 0;
            equal |= weights[bit] == factor ? Word32{1} << bit : 0;
        }
        const bool counts_bits = may_count_bits && std::popcount(equal) > std::popcount(doubling);
        const Part& part =
            parts_.emplace_back(Part{operands, counts_bits ? equal : doubling, factor, counts_bits});
        for (unsigned bit = lowest; bit < weights.size(); ++bit) {
            weights[bit] = (part.mask >> bit & 1) != 0 ? 0 : weights[bit];
        }
    }
}

unsigned ClosedForm::operations() const {
    unsigned total = 0;
    for (const Part& part : parts_) {
        total += 1 + 2 * std::popcount(part.operands);
    }
    return total;
}

Linear ClosedForm::emit(Values& values, std::span<const Selector> selectors,
                        std::span<const Linear> words) const {
    Linear sum = constant(constant_);
    for (const Part& part : parts_) {
        Linear word = constant(~Word32{0});
        Word32 known_zeros = 0;
        for (std::uint64_t rest = part.operands; rest != 0; rest &= rest - 1) {
            const unsigned selector = std::countr_zero(rest) / 32;
            const unsigned shift = std::countr_zero(rest) % 32;
            word = values.make(
                {Value::Kind::bitwise_and, 0, word, values.bits(words[selector], shift, ~Word32{0})});
            known_zeros |= ~static_cast<Word32>(low_bits(selectors[selector].bits) >> shift);
        }
        const Word32 mask = part.mask | known_zeros;
        const int lowest = std::countr_zero(part.mask);
        if (part.counts_bits) {
            sum = values.add(sum, values.make({Value::Kind::popcount, 0, values.bits(word, 0, mask)}),
                             part.factor);
            continue;
        }
        // A shift right is saved if the factor would shift the bits back. Those that it shifts out need no
        // mask.
        const int shift = std::countr_zero(part.factor) >= lowest ? 0 : lowest;
        const auto factor = static_cast<Word32>(static_cast<std::int32_t>(part.factor) >> (lowest - shift));
        const Word32 shifted_out = ~(~Word32{0} >> std::countr_zero(factor));
        sum = values.add(sum, values.bits(word, shift, mask >> shift | shifted_out), factor);
    }
    return sum;
}

} // namespace minuend::subleq::jit
