#include "machines/esi/compiler/register_map.hpp"

#include "machines/esi/compiler/code_buffer.hpp"

namespace minuend::esi::compiler {

namespace {

/// ESI is one general register short, so t6 uses SYSCALL_JMPTGT, which interrupt handlers preserve.
constexpr std::uint8_t borrowed_register = 59;
/// From here to word 127 the boot area is unused.
constexpr std::uint8_t first_spare_register = 100;

std::set<std::uint32_t> registers_named_inline(const FlowGraph& graph) {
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
    mapping_[reg::a2] = esi_reg::r23;
    mapping_[reg::a3] = esi_reg::r24;
    mapping_[reg::s0] = esi_reg::fp;
    mapping_[t6] = borrowed_register;

    const std::set<std::uint32_t> named = registers_named_inline(graph);
    std::uint8_t next = esi_reg::r3;
    std::uint8_t spare = first_spare_register;
    for (Register number = reg::ra; number < reg::count; ++number) {
        if (number >= reg::sp && number <= reg::tp) {
            continue;
        }
        if (mapping_[number] == 0) {
            mapping_[number] = next;
            next = next + 1 == esi_reg::r20 ? esi_reg::r25 : next + 1;
        }
        if (named.contains(mapping_[number])) {
            mapping_[number] = spare++;
        }
    }
    mapping_[reg::sp] = esi_reg::sp;
}

Sum RegisterMap::map(const Sum& sum) const {
    Sum mapped(sum.constant);
    for (const Sum::Term& term : sum.terms()) {
        mapped = mapped + Sum::of(mapping_[term.source]) * term.factor;
    }
    return mapped;
}

} // namespace minuend::esi::compiler
