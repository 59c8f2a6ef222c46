#include "machines/esi/compiler/register_map.hpp"

#include "machines/esi/compiler/code_buffer.hpp"

namespace minuend::esi::compiler {

namespace {

/// SYSCALL_JMPTGT, which an interrupt handler keeps. ESI has one general register too few.
constexpr std::uint8_t borrowed_cell = 59;
/// From here to word 127 the boot area is unused.
constexpr std::uint8_t first_spare_cell = 100;

std::set<std::uint32_t> cells_named_inline(const FlowGraph& graph) {
    std::set<std::uint32_t> named;
    for (const Block& block : graph.blocks) {
        if (block.exit == Exit::inline_words && !graph.functions[block.function].is_naked) {
            for (std::uint32_t pc = block.start; pc < block.end; pc += 4) {
                named.insert(graph.program.word_at(pc) / 4);
            }
        }
    }
    return named;
}

} // namespace

RegisterMap::RegisterMap(const FlowGraph& graph) {
    constexpr Register t6 = 31;
    cells_[reg::a2] = cell::r23;
    cells_[reg::a3] = cell::r24;
    cells_[reg::s0] = cell::fp;
    cells_[t6] = borrowed_cell;

    const std::set<std::uint32_t> named = cells_named_inline(graph);
    std::uint8_t next = cell::r3;
    std::uint8_t spare = first_spare_cell;
    for (Register number = reg::ra; number < reg::count; ++number) {
        if (number >= reg::sp && number <= reg::tp) {
            continue;
        }
        if (cells_[number] == 0) {
            cells_[number] = next;
            next = next + 1 == cell::r20 ? cell::r25 : next + 1;
        }
        if (named.contains(cells_[number])) {
            cells_[number] = spare++;
        }
    }
    cells_[reg::sp] = cell::sp;
}

Sum RegisterMap::place(const Sum& sum) const {
    Sum placed(sum.constant);
    for (const Sum::Term& term : sum.terms()) {
        placed = placed + Sum::of(cells_[term.source]) * term.factor;
    }
    return placed;
}

} // namespace minuend::esi::compiler
