#pragma once

#include <array>
#include <cstdint>
#include <span>

namespace minuend::esi::compiler {

/// A linear form: a constant plus multiples of registers, modulo 2^32. SUBLEQ computes one without branches.
class Sum {
public:
    struct Term {
        std::uint8_t source = 0; ///< a RISC-V register, or after RegisterMap, an ESI register
        std::uint32_t factor = 0;

        bool is_scaled() const { return factor != 1 && factor != ~0U; }
    };
    /// Callers must not exceed this.
    static constexpr std::size_t max_terms = 4;

    Sum(std::uint32_t value = 0) : constant(value) {} // NOLINT(google-explicit-constructor)
    static Sum of(std::uint8_t source) { return Sum().plus_term({source, 1}); }

    std::span<const Term> terms() const { return {terms_.data(), count_}; }
    bool is_constant() const { return count_ == 0; }
    /// One source, unscaled, with any constant.
    bool is_offset() const { return count_ == 1 && terms_[0].factor == 1; }
    std::uint32_t factor_of(std::uint8_t source) const;
    Sum without(std::uint8_t source) const { return plus_term({source, -factor_of(source)}); }

    friend Sum operator+(Sum left, const Sum& right);
    friend Sum operator*(const Sum& sum, std::uint32_t factor);
    friend Sum operator-(const Sum& sum) { return sum * ~0U; }
    friend Sum operator-(const Sum& left, const Sum& right) { return left + -right; }

    std::uint32_t constant;

private:
    Sum plus_term(Term term) const;

    std::uint8_t count_ = 0;
    std::array<Term, max_terms> terms_{};
};

} // namespace minuend::esi::compiler
