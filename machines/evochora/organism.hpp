#pragma once

#include "machines/evochora/language/isa.hpp"
#include "machines/evochora/values.hpp"
#include "machines/evochora/write_log.hpp"

namespace minuend::evochora {

/// Why an instruction failed.
enum class Failure : std::uint8_t {
    none,
    no_instruction,
    no_register,
    wrong_type,
    stack_empty,
    stack_full,
    no_caller,
    calls_too_deep,
    division_by_zero,
    out_of_range,
    not_a_direction,
    cell_occupied,
    cell_empty,
    too_little_energy,
    too_many_organisms,
};

std::string_view describe(Failure failure);

/// An entry of the return stack. The registers that the call saved are in Organism::saved.
struct CallFrame {
    CellIndex return_to = 0;
    bool keeps_formals = false;

    std::uint32_t saved_registers() const {
        return procedure_bank.size + (keeps_formals ? formal_bank.size : 0);
    }
    void serialize(Archive& archive) { archive(return_to, keeps_formals); }
};

/// An organism's ancestry and dates.
struct Lineage {
    static constexpr std::uint64_t no_parent = unlimited;

    std::uint64_t parent = no_parent;
    std::uint64_t generation = 0;
    std::uint64_t born = 0; ///< the tick, counted from 1; 0 for a founder
    std::uint64_t died = 0; ///< 0 while it lives
    std::uint64_t children = 0;
    std::uint32_t program = 0; ///< which of the placed programs its founder ran
    Genome genome;
};

/// The CPU state of one organism. The most used fields come first, to share a cache line.
struct alignas(64) Organism {
    static constexpr std::int64_t max_energy = std::int64_t{1} << 40;

    /// Starts at cell 0, heading along +x.
    explicit Organism(const Torus& torus);

    std::int64_t energy = 0;
    CellIndex ip = 0;
    CellIndex dp = 0;
    /// This many steps from IP cross no edge of the world, so each just adds `stride` to the cell index.
    /// It is a lower bound: 0 is always correct.
    std::uint32_t steps_to_edge = 0;
    std::int32_t stride = 0;    ///< 0 unless DV is a unit vector
    std::uint8_t axis = 0;      ///< of a unit DV
    std::uint8_t arguments = 0; ///< a bit for each argument register that was set for the next CALL
    Failure last_failure = Failure::none;
    CellIndex prefetch_hint = 0; ///< the cell that was last read as data
    Values registers;            ///< the DRs, then the PRs

    Values stack;
    std::uint64_t id = 0;
    std::uint64_t failures = 0;
    Random random;
    CellIndex birthplace = 0;

    Vector dv;      ///< set through turn()
    Values formals; ///< the FPRs, then the argument registers; empty until first used
    std::vector<CallFrame> frames;
    Values saved;
    WriteLog writes;
    Lineage lineage;

    bool is_alive() const { return energy > 0; }
    bool is_founder() const { return lineage.parent == Lineage::no_parent; }
    Owner owner() const { return id + 1; }
    void turn(VectorView direction, const Torus& torus);

    /// Null if no register has this id.
    ValueRef find_register(std::int32_t number) {
        return data_bank.holds(number) ? registers[data_bank.index_of(number)] : find_other_register(number);
    }

    /// Empty unless the register exists and holds a vector.
    VectorView vector_in(std::int32_t number) const;

    void serialize(Archive& archive, const Torus& torus);

private:
    ValueRef find_other_register(std::int32_t number);
};

bool is_unit(VectorView vector);

} // namespace minuend::evochora
