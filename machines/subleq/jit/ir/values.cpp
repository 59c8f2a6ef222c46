#include "machines/subleq/jit/ir/values.hpp"

#include <algorithm>
#include <bit>

namespace minuend::subleq::jit {

Linear Linear::plus(Word32 amount) const {
    Linear sum = *this;
    sum.constant += amount;
    return sum;
}

Linear Linear::times(Word32 factor) const {
    Linear product{constant * factor};
    for (const Term& term : terms()) {
        if (term.factor * factor != 0) {
            product.slots[product.count++] = {term.value, term.factor * factor};
        }
    }
    return product;
}

Linear Values::add(const Linear& a, const Linear& b, Word32 factor) {
    Linear sum{a.constant + factor * b.constant};
    for (unsigned i = 0, j = 0; i < a.count || j < b.count;) {
        const bool from_a = i < a.count && (j == b.count || a.slots[i].value <= b.slots[j].value);
        const bool from_b = j < b.count && (i == a.count || b.slots[j].value <= a.slots[i].value);
        Term term{from_a ? a.slots[i].value : b.slots[j].value};
        term.factor += from_a ? a.slots[i++].factor : 0;
        term.factor += from_b ? b.slots[j++].factor * factor : 0;
        if (term.factor == 0) {
            continue;
        }
        if (sum.count == Linear::max_terms) {
            // There are too many terms, so the longer side becomes a temporary.
            return a.count >= b.count ? add(make({Value::Kind::temporary, 0, a}), b, factor)
                                      : add(a, make({Value::Kind::temporary, 0, b}), factor);
        }
        sum.slots[sum.count++] = term;
    }
    return sum;
}

std::optional<Linear> Values::fold(const Value& value) {
    const bool known = value.a.is_constant();
    switch (value.kind) {
    case Value::Kind::temporary: return value.a.count <= 1 ? std::optional(value.a) : std::nullopt;
    case Value::Kind::at_most:
        return known ? std::optional(constant(word_of(value.a.constant) <= value.number ? 1 : 0))
                     : std::nullopt;
    case Value::Kind::select:
        if (known || value.b == value.c) {
            return is_positive(value.a.constant) ? value.c : value.b;
        }
        return std::nullopt;
    case Value::Kind::bits:
        if (known || value.b.constant == 0) {
            return constant(value.a.constant >> value.number & value.b.constant);
        }
        return value.number == 0 && value.b.constant == ~Word32{0} ? std::optional(value.a) : std::nullopt;
    case Value::Kind::bitwise_and:
        if (known || value.b.is_constant()) {
            return known ? bits(value.b, 0, value.a.constant) : bits(value.a, 0, value.b.constant);
        }
        return std::nullopt;
    case Value::Kind::popcount:
        return known ? std::optional(constant(std::popcount(value.a.constant))) : std::nullopt;
    case Value::Kind::product:
        if (known || value.b.is_constant()) {
            return known ? value.b.times(value.a.constant) : value.a.times(value.b.constant);
        }
        return std::nullopt;
    default: return std::nullopt;
    }
}

Linear Values::make(const Value& value) {
    if (const std::optional<Linear> folded = fold(value)) {
        return *folded;
    }
    const auto id = static_cast<ValueId>(std::find(values_.begin(), values_.end(), value) - values_.begin());
    if (id == values_.size()) {
        values_.push_back(value);
    }
    return {0, 1, {Term{id, 1}}};
}

Linear Values::input(Word32 word) {
    for (ValueId id = 0; id < size(); ++id) {
        if (values_[id].number == word && values_[id].kind == Value::Kind::input) {
            return {0, 1, {Term{id, 1}}};
        }
    }
    values_.reserve(6);
    values_.emplace_back().number = word;
    return {0, 1, {Term{size() - 1, 1}}};
}

bool Values::is_input(const Linear& form, Word32 word) const {
    if (form.count != 1 || form.constant != 0 || form.slots[0].factor != 1) {
        return false;
    }
    const Value& value = values_[form.slots[0].value];
    return value.kind == Value::Kind::input && value.number == word;
}

Linear Values::rewrite(const Linear& form, std::span<const Linear> mapping) {
    Linear sum = constant(form.constant);
    for (const Term& term : form.terms()) {
        sum = add(sum, mapping[term.value], term.factor);
    }
    return sum;
}

} // namespace minuend::subleq::jit
