#pragma once

#include "machines/evochora/effects.hpp"

namespace minuend::evochora {

/// The cells of one instruction, opcode first.
using InstructionCells = std::array<Cell, 2 + Torus::max_axes>;

/// Fills in the operands of the instruction of `length` cells at `ip`, through `bus` unless that is null.
void gather_operands(const World& world, WorldBus* bus, CellIndex ip, VectorView dv, unsigned length,
                     InstructionCells& cells);

/// The cell at DP plus the vector operand of SCAN, PEEK, POKE or SEEK, in any of their forms. Empty if the
/// operand is not a vector.
std::optional<CellIndex> target_of(const Torus& torus, const Organism& organism, Op op,
                                   const InstructionCells& cells);

/// Copies of what every instruction needs, made once in a tick so that they stay in host registers.
struct TickContext {
    const SharedState& shared;
    const Rules& rules;
    const World& world;
    const Cell* cells;
    unsigned axes;
    WorldBus* bus; ///< a constant null in the fast engine, so the tests of it compile to nothing

    Cell read(CellIndex index, TransferKind kind) const {
        return bus != nullptr ? bus->read(index, kind) : cells[index];
    }
};

/// Fetches the operands of one instruction, and computes the next IP. Without a bus, an instruction that
/// crosses no edge of the world is read in place. With one, `steps_to_edge` must be 0.
class Fetcher {
public:
    Fetcher(const TickContext& context, InstructionCells& buffer, Organism& organism, unsigned length)
        : context_(context), organism_(organism) {
        if (organism.steps_to_edge < length) [[unlikely]] {
            organism.steps_to_edge = steps_to_edge_from(organism.ip);
        }
        if (organism.steps_to_edge >= length) [[likely]] {
            cells_ = context.cells + organism.ip;
            stride_ = organism.stride;
        } else {
            gather_operands(context.world, context.bus, organism.ip, organism.dv, length, buffer);
            cells_ = buffer.data();
        }
        next_ = organism.ip;
        advance(length);
    }

    /// The first operand is cell 1.
    Cell cell(unsigned index) const { return cells_[index * stride_]; }
    CellIndex next() const { return next_; }
    bool has_jumped() const { return has_jumped_; }

    void jump(CellIndex to) {
        next_ = to;
        has_jumped_ = true;
        organism_.steps_to_edge = steps_to_edge_from(to);
    }
    /// Skips the next instruction, whose opcode must be fetched to find its length.
    void skip() {
        advance(context_.rules[op_of(context_.read(next_, TransferKind::fetch))].length);
        has_jumped_ = true;
    }

private:
    void advance(unsigned steps) {
        if (organism_.steps_to_edge >= steps) [[likely]] {
            next_ += steps * static_cast<CellIndex>(organism_.stride);
            organism_.steps_to_edge -= steps;
        } else {
            next_ = advance_wrapping(context_.world, organism_, next_, steps);
            organism_.steps_to_edge = 0;
        }
    }
    /// Out of line, to keep the inlined path small.
    static CellIndex advance_wrapping(const World& world, const Organism& organism, CellIndex from,
                                      unsigned steps);

    std::uint32_t steps_to_edge_from(CellIndex index) const {
        if (context_.bus != nullptr || organism_.stride == 0) {
            return 0;
        }
        const Torus& torus = context_.world.torus();
        const std::uint32_t position = torus.coordinate(index, organism_.axis);
        return organism_.stride < 0 ? position : torus.extent(organism_.axis) - 1 - position;
    }

    const TickContext& context_;
    Organism& organism_;
    const Cell* cells_ = nullptr;
    std::ptrdiff_t stride_ = 1;
    CellIndex next_ = 0;
    bool has_jumped_ = false;
};

} // namespace minuend::evochora
