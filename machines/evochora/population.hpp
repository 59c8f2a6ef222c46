#pragma once

#include "core/machine.hpp"
#include "machines/evochora/organism.hpp"

namespace minuend::evochora {

/// Statistics of a population. Births and deaths count from power-on, and founders are not births.
struct Census {
    std::uint64_t population = 0;
    std::uint64_t births = 0;
    std::uint64_t deaths = 0;
    std::int64_t energy = 0;      ///< of the living
    std::uint64_t genomes = 0;    ///< distinct, among the living
    std::uint64_t generation = 0; ///< the highest among the living
};

/// The living organisms, and the founders (those placed at power-on) even when dead. Others are dropped at
/// death.
class Population {
public:
    using DeathObserver = std::function<void(const Organism&)>;

    explicit Population(const Board& board, const Torus& torus) : board_(board), torus_(torus) {}

    /// In order of id.
    std::span<Organism> living() { return living_; }
    std::span<const Organism> living() const { return living_; }
    /// The founders, dead or alive, and then the other living ones.
    std::vector<const Organism*> listed() const;
    /// Null unless the organism is alive or is a founder.
    const Organism* find(std::uint64_t id) const;
    /// Includes the children born in this tick.
    std::uint64_t size() const { return living_.size() + newborn_.size(); }
    Census census() const;

    /// The returned reference is valid until the next organism is added.
    Organism& add_founder(CellIndex birthplace, std::int64_t energy);
    Organism& add_child(Organism& parent, CellIndex birthplace, std::int64_t energy);
    /// To be called for each organism whose energy has run out.
    void note_death() { ++pending_deaths_; }
    /// Removes the dead and adds the children.
    void end_tick() {
        if (pending_deaths_ != 0 || !newborn_.empty()) {
            apply_births_and_deaths();
        }
    }
    /// `observer` is called for each organism at the end of the tick in which it dies.
    void observe_deaths(DeathObserver observer) { observer_ = std::move(observer); }

    void serialize(Archive& archive);

private:
    Organism& add(std::vector<Organism>& list, CellIndex birthplace, std::int64_t energy);
    void apply_births_and_deaths();
    void serialize_list(Archive& archive, std::vector<Organism>& organisms);
    std::uint64_t this_tick() const { return board_.counters.cycles + 1; }

    const Board& board_;
    const Torus& torus_;
    std::vector<Organism> living_;
    std::vector<Organism> newborn_;
    std::vector<Organism> dead_founders_;
    std::uint64_t founders_ = 0;
    std::uint64_t next_id_ = 0;
    std::uint64_t pending_deaths_ = 0;
    DeathObserver observer_;
};

} // namespace minuend::evochora
