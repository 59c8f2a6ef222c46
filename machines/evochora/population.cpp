#include "machines/evochora/population.hpp"

namespace minuend::evochora {

std::vector<const Organism*> Population::listed() const {
    std::vector<const Organism*> organisms;
    for (const auto* list : {&dead_founders_, &living_}) {
        for (const Organism& organism : *list) {
            organisms.push_back(&organism);
        }
    }
    std::ranges::sort(organisms, {}, &Organism::id);
    return organisms;
}

const Organism* Population::find(std::uint64_t id) const {
    const auto alive = std::ranges::lower_bound(living_, id, {}, &Organism::id);
    if (alive != living_.end() && alive->id == id) {
        return &*alive;
    }
    const auto dead = std::ranges::find(dead_founders_, id, &Organism::id);
    return dead == dead_founders_.end() ? nullptr : &*dead;
}

Census Population::census() const {
    Census census{
        .population = living_.size(), .births = next_id_ - founders_, .deaths = next_id_ - living_.size()};
    std::vector<std::uint64_t> genomes;
    genomes.reserve(living_.size());
    for (const Organism& organism : living_) {
        census.energy += organism.energy;
        census.generation = std::max(census.generation, organism.lineage.generation);
        genomes.push_back(organism.lineage.genome.hash);
    }
    std::ranges::sort(genomes);
    census.genomes = genomes.size() - std::ranges::unique(genomes).size();
    return census;
}

Organism& Population::add(std::vector<Organism>& list, CellIndex birthplace, std::int64_t energy) {
    Organism& organism = list.emplace_back(torus_);
    organism.id = next_id_++;
    organism.ip = organism.dp = organism.birthplace = birthplace;
    organism.energy = energy;
    organism.random = Random::stream(board_.seed, organism.id + 1);
    return organism;
}

Organism& Population::add_founder(CellIndex birthplace, std::int64_t energy) {
    ++founders_;
    return add(living_, birthplace, energy);
}

Organism& Population::add_child(Organism& parent, CellIndex birthplace, std::int64_t energy) {
    Organism& child = add(newborn_, birthplace, energy);
    child.lineage = {.parent = parent.id,
                     .generation = parent.lineage.generation + 1,
                     .born = this_tick(),
                     .program = parent.lineage.program};
    ++parent.lineage.children;
    return child;
}

void Population::apply_births_and_deaths() {
    auto kept = pending_deaths_ == 0 ? living_.end() : std::ranges::find_if_not(living_, &Organism::is_alive);
    for (auto next = kept; next != living_.end(); ++next) {
        if (next->is_alive()) {
            *kept++ = std::move(*next);
            continue;
        }
        next->lineage.died = this_tick();
        if (observer_) {
            observer_(*next);
        }
        if (next->is_founder()) {
            dead_founders_.push_back(std::move(*next));
        }
    }
    living_.erase(kept, living_.end());
    pending_deaths_ = 0;
    std::ranges::move(newborn_, std::back_inserter(living_));
    newborn_.clear();
}

void Population::serialize_list(Archive& archive, std::vector<Organism>& organisms) {
    std::uint64_t count = organisms.size();
    archive(count);
    if (archive.is_loading()) {
        organisms.clear();
    }
    for (std::uint64_t index = 0; index < count; ++index) {
        Organism& organism = archive.is_loading() ? organisms.emplace_back(torus_) : organisms[index];
        organism.serialize(archive, torus_);
        archive.require(organism.id < next_id_, "an organism is not yet born");
    }
}

void Population::serialize(Archive& archive) {
    archive(founders_, next_id_);
    serialize_list(archive, living_);
    serialize_list(archive, dead_founders_);
    archive.require(founders_ <= next_id_, "there are more founders than organisms");
    archive.require(std::ranges::all_of(living_, &Organism::is_alive) &&
                        std::ranges::none_of(dead_founders_, &Organism::is_alive),
                    "the living and the dead are mixed up");
    archive.require(std::ranges::adjacent_find(living_, std::greater_equal{}, &Organism::id) == living_.end(),
                    "the organisms are out of order");
}

} // namespace minuend::evochora
