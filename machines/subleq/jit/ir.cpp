#include "machines/subleq/jit/ir.hpp"

#include <algorithm>

namespace minuend::subleq::jit {

std::optional<Cell> constant_in(const Constants& known, Cell word) {
    const auto found =
        std::find_if(known.begin(), known.end(), [&](const Constant& c) { return c.word == word; });
    return found == known.end() ? std::nullopt : std::optional(found->value);
}

const Write* Block::write_to(Cell word) const {
    const auto found =
        std::find_if(writes.begin(), writes.end(), [&](const Write& w) { return w.word == word; });
    return found == writes.end() ? nullptr : &*found;
}

void Block::add_tally(const Linear& value, Cell weight) {
    if (value.is_constant()) {
        sure_positives += values.is_positive(value.constant) ? weight : 0;
        return;
    }
    const auto found =
        std::find_if(tallies.begin(), tallies.end(), [&](const Tally& t) { return t.value == value; });
    if (found == tallies.end()) {
        tallies.push_back({value, weight});
    } else {
        found->weight += weight;
    }
}

} // namespace minuend::subleq::jit
