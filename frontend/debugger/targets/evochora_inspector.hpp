#pragma once

#include "frontend/debugger/core/inspector.hpp"
#include "machines/evochora/simulation.hpp"

namespace minuend::debug {

/// The debugger's view of Evochora. A step is a tick. Registers, labels and source lines are those of the
/// selected organism.
class EvochoraInspector : public Inspector {
public:
    explicit EvochoraInspector(evochora::Simulation& simulation);

    evochora::Simulation& simulation() const { return simulation_; }
    /// The selected organism, or else the oldest living one. Null if there are no organisms.
    const evochora::Organism* organism() const;

    std::string_view unit() const override { return "tick"; }
    std::uint64_t steps() const override { return simulation_.counters().cycles; }
    Limits limits_at(std::uint64_t step) const override { return {.cycles = step}; }
    std::optional<Stop> ending() const override;
    std::optional<Stop> step(StepRecord& record) override;
    Stop run_counting(const Limits& limits, ExecutionCounts& executed) override;

    Address pc() const override { return world_.address_of(organism() != nullptr ? organism()->ip : 0); }
    const Program& program() const override;
    Address locate(Address in_program) const override;
    unsigned axes() const override { return torus_.axes(); }
    Address address_of(std::span<const Value> coordinates) const override;
    std::string address_text(Address address) const override;
    std::string place_text(const CodeLocation& place) const override;
    const Location* source() const override;
    std::optional<std::uint64_t> find(const std::optional<CodeLocation>& place,
                                      const std::function<bool()>& condition) override;
    void select(std::uint64_t id) override;
    bool has_one_pc() const override { return false; }
    std::string thread_label() const override;
    std::string threads_report() const override;

    Value value_of(Word word) const override { return evochora::Cell::from_word(word).payload(); }
    std::string word_text(Word word) const override { return to_text(evochora::Cell::from_word(word)); }
    void store(Address address, Value value, std::string_view type) override;
    std::vector<CodeLine> disassemble(Address from, std::size_t count) const override;
    std::string view() const override;

private:
    const evochora::Organism& selected() const;
    evochora::Organism& selected_living();
    evochora::Cell make_cell(evochora::Cell old, Value value, std::string_view type) const;
    void add_pointer(std::string name, evochora::CellIndex evochora::Organism::*pointer);
    void add_bank(const evochora::Bank& bank, std::uint32_t first);
    /// Throws Error for an address outside the world.
    evochora::CellIndex index_at(Address address) const;

    evochora::Simulation& simulation_;
    evochora::World& world_;
    const evochora::Torus& torus_;
    evochora::PhasedScheduler scheduler_;
    std::uint64_t selected_ = 0;
};

} // namespace minuend::debug
