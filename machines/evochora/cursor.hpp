#pragma once

#include "machines/evochora/effects.hpp"

namespace minuend::evochora {

/// How the cells along an organism's direction are found. Both ways give the same results.
enum class Fetch : std::uint8_t {
    stepwise, ///< every step is wrapped on every axis
    direct,   ///< away from the edges, a step is one addition
};

/// What every instruction needs, gathered once for a tick so that it can stay in the host's registers.
struct Surroundings {
    const Habitat& habitat;
    const Rules& rules;
    const World& world;
    const Cell* cells;
    unsigned axes;
    Fetch fetch;
};

/// Reads the operands of one instruction, and follows where IP goes after it.
class Cursor {
public:
    /// Holds an instruction that crosses an edge of the world.
    using Buffer = std::array<Cell, 2 + Torus::max_axes>;

    Cursor(const Surroundings& around, Buffer& buffer, Organism& organism, unsigned length)
        : world_(around.world), organism_(organism), fetch_(around.fetch) {
        if (organism.room < length) [[unlikely]] {
            organism.room = room_from(organism.ip);
        }
        if (organism.room >= length) [[likely]] {
            cells_ = around.cells + organism.ip;
            stride_ = organism.stride;
        } else {
            gather(world_, organism, length, buffer);
            cells_ = buffer.data();
        }
        next_ = organism.ip;
        pass(length);
    }

    /// The opcode is cell 0.
    Cell cell(unsigned index) const { return cells_[index * stride_]; }
    Site next() const { return next_; }
    bool has_jumped() const { return has_jumped_; }

    void jump(Site to) {
        next_ = to;
        has_jumped_ = true;
        organism_.room = room_from(to);
    }
    void skip(const Rules& rules) {
        pass(rules[op_of(world_.at(next_))].length);
        has_jumped_ = true;
    }

    /// Steps along DV for each of the operand cells.
    static void gather(const World& world, const Organism& organism, unsigned length, Buffer& buffer);

private:
    void pass(unsigned steps) {
        if (organism_.room >= steps) [[likely]] {
            next_ += steps * static_cast<Site>(organism_.stride);
            organism_.room -= steps;
        } else {
            next_ = stepped(world_, organism_, next_, steps);
            organism_.room = 0;
        }
    }
    static Site stepped(const World& world, const Organism& organism, Site from, unsigned steps);

    std::uint32_t room_from(Site site) const {
        if (fetch_ == Fetch::stepwise || organism_.stride == 0) {
            return 0;
        }
        const std::uint32_t position = world_.torus().coordinate(site, organism_.axis);
        return organism_.stride < 0 ? position : world_.torus().extent(organism_.axis) - 1 - position;
    }

    const World& world_;
    Organism& organism_;
    Fetch fetch_;
    const Cell* cells_ = nullptr;
    std::ptrdiff_t stride_ = 1;
    Site next_ = 0;
    bool has_jumped_ = false;
};

/// Where cell `index` of the instruction under IP lies.
inline Site instruction_site(const Torus& torus, const Organism& organism, unsigned index) {
    return index <= organism.room ? organism.ip + index * static_cast<Site>(organism.stride)
                                  : torus.moved(organism.ip, organism.dv, index);
}

/// The cell that an instruction which touches the world is aimed at, as things stand. Empty if it has
/// no vector to aim with.
std::optional<Site> aim_of(const World& world, const Organism& organism, Op op);
/// The same, were these the cells of the instruction.
std::optional<Site> aim_of(const Torus& torus, const Organism& organism, Op op, const Cursor::Buffer& cells);

} // namespace minuend::evochora
