#include "machines/subleq/jit/passes/search/special_cases.hpp"

#include <algorithm>

namespace minuend::subleq::jit {

namespace {

/// The function once the bit at `level` is known. It must test no earlier level.
Diagram given(const Diagrams& diagrams, const Diagram& function, unsigned level, bool is_set) {
    const Diagrams::Node node = diagrams.at(function.node, level);
    return is_set ? Diagram{function.constant + node.weight, node.if_set}
                  : Diagram{function.constant, node.if_clear};
}

/// The nodes at which the paths stand when they come to a level.
std::vector<unsigned> nodes_at(const Diagrams& diagrams, unsigned root, unsigned level) {
    std::vector<unsigned> nodes;
    for (const unsigned id : diagrams.reachable_from(root)) {
        for (const unsigned next : {diagrams[id].if_clear, diagrams[id].if_set}) {
            if (diagrams[id].level < level && diagrams[next].level >= level &&
                std::ranges::count(nodes, next) == 0) {
                nodes.push_back(next);
            }
        }
    }
    return nodes;
}

} // namespace

Diagram within(const Diagrams& diagrams, Diagram function, const Prefix& prefix) {
    for (unsigned level = 0; level < prefix.levels; ++level) {
        function = given(diagrams, function, level, prefix.bit_at(level));
    }
    return function;
}

/// At the prefix's last level, one side of its path no longer matters. Any node with the same other side can
/// stand in for it there, and the nodes above then often become equal to others too.
Diagram outside_of(Diagrams& diagrams, const Diagram& function, const Prefix& prefix) {
    std::vector<Diagram> sides;
    Diagram on_path = function;
    for (unsigned level = 0; level < prefix.levels; ++level) {
        sides.push_back(given(diagrams, on_path, level, !prefix.bit_at(level)));
        on_path = given(diagrams, on_path, level, prefix.bit_at(level));
    }
    const unsigned last = prefix.levels - 1;
    std::vector<unsigned> candidates = nodes_at(diagrams, function.node, last);
    candidates.push_back(sides.back().node);
    Diagram best = function;
    for (const unsigned node : candidates) {
        const Diagram side = given(diagrams, {0, node}, last, !prefix.bit_at(last));
        if (side.node != sides.back().node) {
            continue;
        }
        Diagram other{sides.back().constant - side.constant, node};
        for (unsigned level = last; level-- > prefix.first_level;) {
            other = prefix.bit_at(level) ? diagrams.choose(level, sides[level], other)
                                         : diagrams.choose(level, other, sides[level]);
        }
        best = diagrams.size_of(other) < diagrams.size_of(best) ? other : best;
    }
    return best;
}

std::optional<Prefix> special_range(Diagrams& diagrams, const Diagram& function, unsigned bits) {
    constexpr unsigned least_levels = 4;
    constexpr std::size_t least_saving = 4;
    std::optional<Prefix> best;
    for (const Word32 value : {Word32{0}, ~Word32{0}}) {
        // A single value needs no range, so the saving is counted from there.
        std::size_t least = diagrams.size_of(outside_of(diagrams, function, {value, bits, bits}));
        for (unsigned levels = bits - 1; levels >= least_levels; --levels) {
            const Prefix prefix{value, bits, levels};
            const std::size_t size = diagrams.size_of(outside_of(diagrams, function, prefix));
            if (size + std::max<std::size_t>(least_saving, levels / 2) <= least) {
                least = size;
                best = prefix;
            }
        }
    }
    return best;
}

} // namespace minuend::subleq::jit
