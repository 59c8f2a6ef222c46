#include "machines/esi/compiler/sum.hpp"

namespace minuend::esi::compiler {

std::uint32_t Sum::factor_of(std::uint8_t source) const {
    for (const Term& term : terms()) {
        if (term.source == source) {
            return term.factor;
        }
    }
    return 0;
}

Sum Sum::plus_term(Term term) const {
    Sum result(constant);
    for (const Term& each : terms()) {
        if (each.source == term.source) {
            term.factor += each.factor;
        } else {
            result.terms_[result.count_++] = each;
        }
    }
    if (term.factor != 0) {
        result.terms_.at(result.count_++) = term;
    }
    return result;
}

Sum operator+(Sum left, const Sum& right) {
    left.constant += right.constant;
    for (const Sum::Term& term : right.terms()) {
        left = left.plus_term(term);
    }
    return left;
}

Sum operator*(const Sum& sum, std::uint32_t factor) {
    Sum result(sum.constant * factor);
    for (const Sum::Term& term : sum.terms()) {
        result = result.plus_term({term.source, term.factor * factor});
    }
    return result;
}

} // namespace minuend::esi::compiler
