#include "machines/evochora/cursor.hpp"

namespace minuend::evochora {

namespace {

/// Empty unless the register holds a vector.
VectorView vector_in_register(const Organism& organism, std::int32_t id) {
    if (data_bank.holds(id)) {
        return organism.registers.vector(data_bank.index_of(id));
    }
    if (procedure_bank.holds(id)) {
        return organism.registers.vector(data_bank.size + procedure_bank.index_of(id));
    }
    if (formal_bank.holds(id)) {
        return organism.formals.vector(formal_bank.index_of(id));
    }
    return argument_bank.holds(id) ? organism.formals.vector(formal_bank.size + argument_bank.index_of(id))
                                   : VectorView();
}

} // namespace

void Cursor::gather(const World& world, const Organism& organism, unsigned length, Buffer& buffer) {
    Site site = organism.ip;
    for (unsigned index = 1; index < length; ++index) {
        site = world.torus().moved(site, organism.dv);
        buffer[index] = world.at(site);
    }
}

Site Cursor::stepped(const World& world, const Organism& organism, Site from, unsigned steps) {
    return world.torus().moved(from, organism.dv, steps);
}

std::optional<Site> aim_of(const World& world, const Organism& organism, Op op) {
    Cursor::Buffer cells;
    Cursor::gather(world, organism, find_instruction(op)->length(world.torus().axes()), cells);
    return aim_of(world.torus(), organism, op, cells);
}

std::optional<Site> aim_of(const Torus& torus, const Organism& organism, Op op, const Cursor::Buffer& cells) {
    const auto payload = [&](unsigned index) { return cells[index].payload(); };
    VectorView offset;
    switch (op) {
    case Op::seki: return torus.moved_by(organism.dp, [&](unsigned axis) { return payload(1 + axis); });
    case Op::peki:
    case Op::scni:
    case Op::poki: return torus.moved_by(organism.dp, [&](unsigned axis) { return payload(2 + axis); });
    case Op::seek: offset = vector_in_register(organism, payload(1)); break;
    case Op::peek:
    case Op::scan:
    case Op::poke: offset = vector_in_register(organism, payload(2)); break;
    case Op::poks: offset = organism.stack.vector(organism.stack.size() - 2); break;
    default: offset = organism.stack.vector(organism.stack.size() - 1);
    }
    return offset.empty() ? std::nullopt : std::optional(torus.moved(organism.dp, offset));
}

} // namespace minuend::evochora
