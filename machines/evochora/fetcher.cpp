#include "machines/evochora/fetcher.hpp"

namespace minuend::evochora {

void gather_operands(const World& world, WorldBus* bus, CellIndex ip, VectorView dv, unsigned length,
                     InstructionCells& cells) {
    for (unsigned operand = 1; operand < length; ++operand) {
        ip = world.torus().moved(ip, dv);
        cells[operand] = bus != nullptr ? bus->read(ip, TransferKind::fetch) : world.at(ip);
    }
}

std::optional<CellIndex> target_of(const Torus& torus, const Organism& organism, Op op,
                                   const InstructionCells& cells) {
    const auto payload = [&](unsigned index) { return cells[index].payload(); };
    VectorView offset;
    switch (op) {
    case "SEKI"_op: return torus.moved_by(organism.dp, [&](unsigned axis) { return payload(1 + axis); });
    case "PEKI"_op:
    case "SCNI"_op:
    case "POKI"_op: return torus.moved_by(organism.dp, [&](unsigned axis) { return payload(2 + axis); });
    case "SEEK"_op: offset = organism.vector_in(payload(1)); break;
    case "PEEK"_op:
    case "SCAN"_op:
    case "POKE"_op: offset = organism.vector_in(payload(2)); break;
    case "POKS"_op: offset = organism.stack.vector(organism.stack.size() - 2); break;
    default: offset = organism.stack.vector(organism.stack.size() - 1);
    }
    return offset.empty() ? std::nullopt : std::optional(torus.moved(organism.dp, offset));
}

CellIndex Fetcher::advance_wrapping(const World& world, const Organism& organism, CellIndex from,
                                    unsigned steps) {
    return world.torus().moved(from, organism.dv, steps);
}

} // namespace minuend::evochora
