#include "machines/subleq/jit/passes/search/diagram.hpp"

#include <algorithm>

namespace minuend::subleq::jit {

unsigned Diagrams::make(const Node& node) {
    if (node.if_clear == node.if_set && node.weight == 0) {
        return node.if_clear;
    }
    const auto [found, is_new] = known_.try_emplace({node.level, node.if_clear, node.if_set, node.weight},
                                                    static_cast<unsigned>(nodes_.size()));
    if (is_new) {
        nodes_.push_back(node);
    }
    return found->second;
}

std::vector<unsigned> Diagrams::reachable_from(unsigned node) const {
    std::vector<bool> is_reached(node + 1);
    is_reached[0] = true;
    std::vector<unsigned> found;
    const auto reach = [&](unsigned id) {
        if (!is_reached[id]) {
            is_reached[id] = true;
            found.push_back(id);
        }
    };
    reach(node);
    for (std::size_t expanded = 0; expanded != found.size();) {
        const Node& from = nodes_[found[expanded++]];
        reach(from.if_clear);
        reach(from.if_set);
    }
    std::ranges::sort(found); // A node is made after those that it leads to.
    return found;
}

Diagram Diagrams::choose(unsigned level, const Diagram& if_clear, const Diagram& if_set) {
    return {if_clear.constant,
            make({level, if_clear.node, if_set.node, if_set.constant - if_clear.constant})};
}

Diagram Diagrams::add(const Diagram& a, const Diagram& b, Word32 factor) {
    return {a.constant + factor * b.constant, add_nodes(a.node, b.node, factor)};
}

unsigned Diagrams::add_nodes(unsigned a, unsigned b, Word32 factor) {
    if (b == 0 || factor == 0 || has_overflowed()) {
        return a;
    }
    if (a == 0 && factor == 1) {
        return b;
    }
    if (const auto found = sums_.find({a, b, factor}); found != sums_.end()) {
        return found->second;
    }
    const unsigned level = std::min(nodes_[a].level, nodes_[b].level);
    const Node left = at(a, level);
    const Node right = at(b, level);
    const unsigned sum =
        make({level, add_nodes(left.if_clear, right.if_clear, factor),
              add_nodes(left.if_set, right.if_set, factor), left.weight + factor * right.weight});
    sums_.emplace(Key{a, b, factor}, sum);
    return sum;
}

} // namespace minuend::subleq::jit
