#include "machines/subleq/jit/ir/ir.hpp"

#include <algorithm>

namespace minuend::subleq::jit {

const Write* Block::write_to(Cell word) const {
    const auto found =
        std::find_if(writes.begin(), writes.end(), [&](const Write& w) { return w.word == word; });
    return found == writes.end() ? nullptr : &*found;
}

void Block::add_tally(const Linear& value, Cell weight) {
    if (value.is_constant()) {
        sure_positives.constant += values.is_positive(value.constant) ? weight : 0;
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
