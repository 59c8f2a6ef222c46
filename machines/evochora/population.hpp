#pragma once

#include "core/machine.hpp"
#include "machines/evochora/organism.hpp"

#include <functional>

namespace minuend::evochora {

/// A population in figures. Births and deaths count from power-on, and founders are not births.
struct Census {
    std::uint64_t population = 0;
    std::uint64_t births = 0;
    std::uint64_t deaths = 0;
    std::int64_t energy = 0;      ///< of the living
    std::uint64_t genomes = 0;    ///< distinct, among the living
    std::uint64_t generation = 0; ///< the highest among the living
};

/// The living, and the founders. Any other organism is forgotten when it dies.
class Population {
public:
    using Watcher = std::function<void(const Organism&)>;

    explicit Population(const Board& board, const Torus& torus) : board_(board), torus_(torus) {}

    /// In order of id.
    std::span<Organism> living() { return living_; }
    std::span<const Organism> living() const { return living_; }
    /// The founders, dead or alive, and then the other living ones.
    std::vector<const Organism*> listed() const;
    /// Null for one that has been forgotten, or is not yet born.
    const Organism* find(std::uint64_t id) const;
    /// Counts the children of this tick too.
    std::uint64_t size() const { return living_.size() + newborn_.size(); }
    Census census() const;

    /// The reference is valid until the next call of either.
    Organism& add_founder(Site birthplace, std::int64_t energy);
    Organism& add_child(Organism& parent, Site birthplace, std::int64_t energy);
    /// To be called for each organism whose energy has run out.
    void note_death() { ++unburied_; }
    /// Ends a tick: the dead leave, and the children join.
    void settle() {
        if (unburied_ != 0 || !newborn_.empty()) {
            replace_the_dead();
        }
    }
    /// The watcher sees each organism at the end of the tick in which it dies.
    void watch_deaths(Watcher watcher) { watcher_ = std::move(watcher); }

    void serialize(Archive& archive);

private:
    Organism& add(std::vector<Organism>& list, Site birthplace, std::int64_t energy);
    void replace_the_dead();
    void carry(Archive& archive, std::vector<Organism>& organisms);
    std::uint64_t this_tick() const;

    const Board& board_;
    const Torus& torus_;
    std::vector<Organism> living_;
    std::vector<Organism> newborn_;
    std::vector<Organism> dead_founders_;
    std::uint64_t founders_ = 0;
    std::uint64_t next_id_ = 0;
    std::uint64_t unburied_ = 0;
    Watcher watcher_;
};

} // namespace minuend::evochora
