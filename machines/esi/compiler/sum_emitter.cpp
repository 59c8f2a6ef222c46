#include "machines/esi/compiler/sum_emitter.hpp"

#include <algorithm>
#include <utility>

// Multiplication by a constant. If two registers hold -p * x and q * x, subtracting either from the other
// adds p to q or q to p. That is Euclid's algorithm run backwards, and from p = q = 1 it reaches any coprime
// pair. The factor is one number of the pair, and the other is called its partner. The best partner gives
// about 1.5 instructions a bit, where doubling takes 3.

namespace minuend::esi::compiler {

namespace {

/// The number of subtractions from (1, 1) to this pair; UINT32_MAX if it is unreachable.
std::uint32_t chain_length(std::uint32_t larger, std::uint32_t smaller) {
    std::uint32_t steps = 0;
    while (smaller != 0) {
        steps += larger / smaller;
        larger = std::exchange(smaller, larger % smaller);
    }
    return larger == 1 ? steps - 1 : UINT32_MAX;
}

/// Chains are shortest where the ratio is near the golden one.
std::uint32_t best_partner(std::uint32_t factor) {
    constexpr std::int64_t reach = 1024;
    const std::int64_t golden = std::uint64_t{factor} * 0x9E3779B9 >> 32;
    std::uint32_t best = 1;
    std::uint32_t shortest = chain_length(factor, best);
    for (std::int64_t partner = std::max<std::int64_t>(2, golden - reach);
         partner < std::min<std::int64_t>(factor, golden + reach); ++partner) {
        if (const std::uint32_t length = chain_length(factor, partner); length < shortest) {
            shortest = length;
            best = partner;
        }
    }
    return best;
}

bool is_negative_factor(std::uint32_t factor) {
    return factor > 0x80000000;
}

} // namespace

void SumEmitter::assign(std::uint8_t target, const Sum& sum, std::optional<Operand> if_not_positive) {
    const std::uint64_t before = code_.here();
    Sum rest = sum;
    start(target, rest);
    add_rest(target, rest);
    if (if_not_positive) {
        if (code_.here() == before) {
            subtract(esi_reg::zero, target);
        }
        code_.branch_to(*if_not_positive);
    }
}

/// Initialises the target with one term, and removes that term from `sum`.
void SumEmitter::start(std::uint8_t target, Sum& sum) {
    const std::uint32_t own = sum.factor_of(target);
    sum = sum.without(target);
    if (is_negative_factor(own)) {
        multiply(esi_reg::t0, target, -own, esi_reg::t1);
        subtract(target, target);
        subtract(esi_reg::t0, target);
    } else if (own > 1) {
        multiply(target, target, own, esi_reg::t0);
    } else if (own == 0) {
        const std::span<const Sum::Term> terms = sum.terms();
        const auto scaled = std::ranges::find_if(terms, &Sum::Term::is_scaled);
        if (scaled == terms.end()) {
            subtract(target, target);
        } else {
            multiply(target, scaled->source, scaled->factor, esi_reg::t0);
            sum = sum.without(scaled->source);
        }
    }
}

void SumEmitter::add_rest(std::uint8_t target, const Sum& sum) {
    bool has_gathered = false; // Z holds minus the terms that are added
    for (const Sum::Term& term : sum.terms()) {
        if (term.is_scaled()) {
            multiply(esi_reg::t0, term.source, -term.factor, esi_reg::t1);
            subtract(esi_reg::t0, target);
        } else if (term.factor != 1) {
            subtract(term.source, target);
        } else {
            if (!std::exchange(has_gathered, true)) {
                subtract(esi_reg::z, esi_reg::z);
            }
            subtract(term.source, esi_reg::z);
        }
    }
    if (has_gathered) {
        subtract(esi_reg::z, target);
    }
    if (sum.constant != 0) {
        code_.subtract(code_.constant(-sum.constant), Operand::of_register(target));
    }
}

void SumEmitter::multiply(std::uint8_t target, std::uint8_t source, std::uint32_t factor,
                          std::uint8_t spare) {
    const bool is_negative = is_negative_factor(factor);
    const std::uint8_t negative = is_negative ? target : spare;
    const std::uint8_t positive = is_negative ? spare : target;
    subtract(negative, negative);
    subtract(source, negative);
    if (positive != source) {
        subtract(positive, positive);
        subtract(negative, positive);
    }

    std::uint32_t in_target = is_negative ? -factor : factor;
    const auto [partner, is_new] = partners_.try_emplace(in_target);
    if (is_new) {
        partner->second = best_partner(in_target);
    }
    std::vector<bool> grows_target;
    for (std::uint32_t in_spare = partner->second; in_target != in_spare;) {
        grows_target.push_back(in_target > in_spare);
        if (grows_target.back()) {
            in_target -= in_spare;
        } else {
            in_spare -= in_target;
        }
    }
    for (std::size_t step = grows_target.size(); step-- > 0;) {
        subtract(grows_target[step] ? spare : target, grows_target[step] ? target : spare);
    }
}

void SumEmitter::subtract(std::uint8_t source, std::uint8_t target) {
    code_.subtract(Operand::of_register(source), Operand::of_register(target));
}

} // namespace minuend::esi::compiler
