#pragma once

#include "machines/subleq/jit/target/target_info.hpp"

#include <array>
#include <unordered_map>

namespace minuend::subleq::jit {

/// A function from bits to a 32-bit number: a constant, plus the weights on a path from `node`.
struct Diagram {
    Word32 constant = 0;
    unsigned node = 0;

    bool is_constant() const { return node == 0; }
    bool operator==(const Diagram&) const = default;
};

/// The nodes of edge-valued binary decision diagrams. Equal functions have equal diagrams, so each is also
/// the smallest automaton for its function.
class Diagrams {
public:
    /// Node 0 ends every path.
    struct Node {
        unsigned level = ~0U; ///< the bit that it tests; levels grow along a path
        unsigned if_clear = 0;
        unsigned if_set = 0;
        Word32 weight = 0; ///< added if the bit is set
    };

    /// The node as seen from `level`, which must not be past its own. It may ignore that level's bit.
    Node at(unsigned node, unsigned level) const {
        return nodes_[node].level == level ? nodes_[node] : Node{level, node, node};
    }
    const Node& operator[](unsigned node) const { return nodes_[node]; }
    /// The nodes that can be reached from one, with each after those that it leads to.
    std::vector<unsigned> reachable_from(unsigned node) const;
    std::size_t size_of(const Diagram& diagram) const { return reachable_from(diagram.node).size(); }

    /// Both sides must test only later levels.
    Diagram choose(unsigned level, const Diagram& if_clear, const Diagram& if_set);
    /// `a + factor * b`. It is wrong if has_overflowed() holds afterwards.
    Diagram add(const Diagram& a, const Diagram& b, Word32 factor);
    /// Whether sums have taken too many nodes.
    bool has_overflowed() const { return sums_.size() > max_sums; }
    std::optional<Diagram> try_add(const Diagram& a, const Diagram& b, Word32 factor) {
        const Diagram sum = add(a, b, factor);
        return has_overflowed() ? std::nullopt : std::optional(sum);
    }

private:
    static constexpr std::size_t max_sums = 3000;

    using Key = std::array<Word32, 4>;
    struct KeyHash {
        std::size_t operator()(const Key& key) const {
            return ((key[0] * std::uint64_t{1'000'003} + key[1]) * 1'000'003 + key[2]) * 1'000'003 + key[3];
        }
    };

    unsigned make(const Node& node);
    unsigned add_nodes(unsigned a, unsigned b, Word32 factor);

    std::vector<Node> nodes_{1};
    std::unordered_map<Key, unsigned, KeyHash> known_;
    std::unordered_map<Key, unsigned, KeyHash> sums_;
};

} // namespace minuend::subleq::jit
