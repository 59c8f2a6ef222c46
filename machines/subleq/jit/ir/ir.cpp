#include "machines/subleq/jit/ir/ir.hpp"

#include <algorithm>

namespace minuend::subleq::jit {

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
