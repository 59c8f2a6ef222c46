#pragma once

#include "machines/subleq/jit/target/target_info.hpp"

#include <array>
#include <optional>
#include <span>
#include <vector>

namespace minuend::subleq::jit {

using ValueId = std::uint32_t;

struct Term {
    ValueId value = 0;
    Word32 factor = 0;
    bool operator==(const Term&) const = default;
};

/// A constant plus a few multiples of values, modulo 2^32. SUBLEQ can only subtract, so this is what any
/// word holds after a straight run. Terms are in order of value, and unused ones are zero.
struct Linear {
    static constexpr unsigned max_terms = 4;

    Word32 constant = 0;
    unsigned count = 0;
    std::array<Term, max_terms> slots{};

    std::span<const Term> terms() const { return {slots.data(), count}; }
    bool is_constant() const { return count == 0; }
    bool differs_by_constant(const Linear& other) const { return slots == other.slots; }
    Linear plus(Word32 amount) const;
    Linear times(Word32 factor) const;
    bool operator==(const Linear&) const = default;
};

inline Linear constant(Word32 value) {
    return {value};
}

/// A node that forms refer to: an input, a temporary, or a non-linear operation. With words of under 32 bits,
/// the bits above the word are undefined.
struct Value {
    enum class Kind : std::uint8_t {
        input,       ///< guest word `number` at the start of the block
        temporary,   ///< `a`, as one term
        load,        ///< the word at address `a`
        at_most,     ///< 1 if the word `a` is at most `number`, unsigned, else 0
        select,      ///< `b` if the word `a` is not positive, else `c`
        bits,        ///< `a` shifted right by `number`, and masked with the constant `b`
        table_load,  ///< entry `number + a + b` of the tables
        product,     ///< `a * b`
        bitwise_and, ///< `a & b`
        popcount,    ///< the number of bits that are set in `a`
    };

    Kind kind = Kind::input;
    Word32 number = 0;
    Linear a;
    Linear b;
    Linear c;
    bool operator==(const Value&) const = default;
};

/// The values of one block, without duplicates. Each refers only to earlier ones.
class Values {
public:
    Values() = default;
    explicit Values(unsigned word_bits) : word_bits_(word_bits) {}

    const Value& operator[](ValueId id) const { return values_[id]; }
    ValueId size() const { return static_cast<ValueId>(values_.size()); }
    void truncate(ValueId size) { values_.resize(size); }

    /// Returns a form for the value, after constant folding.
    Linear make(const Value& value);
    Linear input(Word32 word);
    bool is_input(const Linear& form, Word32 word) const;
    Linear select(const Linear& tested, const Linear& taken, const Linear& untaken) {
        return make({Value::Kind::select, 0, tested, taken, untaken});
    }
    Linear bits(const Linear& word, unsigned shift, Word32 mask) {
        return make({Value::Kind::bits, shift, word, constant(mask & ~Word32{0} >> shift)});
    }
    Linear add(const Linear& a, const Linear& b, Word32 factor = 1);
    Linear subtract(const Linear& a, const Linear& b) { return add(a, b, ~Word32{0}); }

    /// `form` with each of its values replaced by the form at that index of `mapping`.
    Linear rewrite(const Linear& form, std::span<const Linear> mapping);
    /// Copies another block's values here, with `input_of(word)` for each input. Returns the mapping.
    template <typename InputOf>
    std::vector<Linear> import(const Values& other, InputOf input_of) {
        std::vector<Linear> mapping;
        mapping.reserve(other.size());
        for (const Value& value : other.values_) {
            mapping.push_back(value.kind == Value::Kind::input
                                  ? input_of(value.number)
                                  : make({value.kind, value.number, rewrite(value.a, mapping),
                                          rewrite(value.b, mapping), rewrite(value.c, mapping)}));
        }
        return mapping;
    }

    Word32 word_of(Word32 value) const { return value & static_cast<Word32>(low_bits(word_bits_)); }
    bool is_positive(Word32 value) const { return sign_extend(value, word_bits_) > 0; }
    unsigned word_bits() const { return word_bits_; }

private:
    std::optional<Linear> fold(const Value& value);

    unsigned word_bits_ = 32;
    std::vector<Value> values_;
};

} // namespace minuend::subleq::jit
