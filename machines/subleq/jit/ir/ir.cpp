#include "machines/subleq/jit/ir/ir.hpp"

#include <algorithm>

namespace minuend::subleq::jit {

std::vector<Multiples> take_multiples(std::vector<PositiveCount>& counts, std::size_t least) {
    constexpr Word32 max_weight = 8;
    std::vector<Multiples> sets;
    for (std::size_t i = 0; i < counts.size() && counts.size() >= least;) {
        const Word32 sign = counts[i].value.slots[0].factor;
        Multiples set{counts[i].value.times(sign)};
        const auto is_multiple = [&](const PositiveCount& count) {
            return (sign == 1 || sign == ~Word32{0}) && count.weight <= max_weight &&
                   count.value == set.base.times(count.value.slots[0].factor);
        };
        if (static_cast<std::size_t>(std::ranges::count_if(counts, is_multiple)) < least) {
            ++i;
            continue;
        }
        for (const PositiveCount& count : counts) {
            set.factors.insert(set.factors.end(), is_multiple(count) ? count.weight : 0,
                               count.value.slots[0].factor);
        }
        std::erase_if(counts, is_multiple);
        sets.push_back(std::move(set));
        i = 0;
    }
    return sets;
}

const Write* Block::write_to(Word32 word) const {
    const auto found = std::ranges::find(writes, word, &Write::word);
    return found == writes.end() ? nullptr : &*found;
}

void Block::count_positive(const Linear& value, Word32 weight) {
    if (value.is_constant()) {
        known_positives.constant += values.is_positive(value.constant) ? weight : 0;
        return;
    }
    const auto found = std::ranges::find(positive_counts, value, &PositiveCount::value);
    if (found == positive_counts.end()) {
        positive_counts.push_back({value, weight});
    } else {
        found->weight += weight;
    }
}

std::vector<bool> Block::used_values() const {
    std::vector<bool> used(values.size());
    const auto use = [&](const Linear& form) {
        for (const Term& term : form.slots) {
            if (term.factor != 0 && term.value < used.size()) {
                used[term.value] = true;
            }
        }
    };
    for_each_form(use);
    for (ValueId id = values.size(); id-- > 0;) {
        if (used[id]) {
            use(values[id].a);
            use(values[id].b);
            use(values[id].c);
        }
    }
    return used;
}

} // namespace minuend::subleq::jit
