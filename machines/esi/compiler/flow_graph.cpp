#include "machines/esi/compiler/flow_graph.hpp"

#include "core/error.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <map>
#include <utility>

namespace minuend::esi::compiler {

namespace {

/// Each indirect jump has an edge to each label of its function, so the edge count is quadratic unless
/// limited.
constexpr std::size_t max_indirect_edges = 1 << 24;

[[noreturn]] void refuse(const Function& function, const std::string& reason) {
    throw Error(fmt::format("cannot translate the function '{}': {}", source_name(function.name), reason));
}

/// Of several names for one function, the one that a user is likely to know.
bool is_better_name(const ElfSymbol& one, const ElfSymbol& other) {
    return std::tuple(!one.is_global, one.name.starts_with('_'), one.name.size()) <
           std::tuple(!other.is_global, other.name.starts_with('_'), other.name.size());
}

} // namespace

FlowGraph::FlowGraph(const Executable& executable) : program(executable) {
    std::uint32_t previous = 0;
    for (std::uint32_t pc = program.start; pc < program.text_end; pc += 4) {
        const std::uint32_t word = program.word_at(pc);
        instructions_.push_back(is_inline(pc) ? Instruction{Opcode::add} : decode(word, previous, pc));
        previous = is_inline(pc) ? 0 : word;
    }
    find_functions();
    split_into_blocks();
    std::size_t edges = 0;
    for (BlockId id = 0; id < blocks.size(); ++id) {
        connect(id);
        edges += blocks[id].successors.size();
        if (edges > max_indirect_edges + 2 * blocks.size()) {
            refuse(functions[blocks[id].function], "it has too many indirect jumps");
        }
    }
    mark_reached();
    for (Function& function : functions) {
        check_inline_words(function);
    }
}

void FlowGraph::find_functions() {
    std::map<std::uint32_t, const ElfSymbol*> named;
    for (const ElfSymbol& symbol : program.symbols) {
        if (symbol.is_function) {
            const ElfSymbol*& chosen = named[symbol.address];
            chosen = chosen == nullptr || is_better_name(symbol, *chosen) ? &symbol : chosen;
        }
    }
    if (!named.contains(program.start)) {
        functions.push_back({.name = ".text", .start = program.start, .padding = program.start});
    }
    for (const auto& [address, symbol] : named) {
        functions.push_back(
            {.name = symbol->name, .start = address, .padding = address + symbol->size / 4 * 4});
        if (address % 4 != 0) {
            refuse(functions.back(),
                   "it does not start on a word; compressed instructions are not supported");
        }
    }
    for (std::size_t i = 0; i < functions.size(); ++i) {
        Function& function = functions[i];
        function.end = i + 1 < functions.size() ? functions[i + 1].start : program.text_end;
        if (function.padding <= function.start || function.padding > function.end) {
            function.padding = function.end;
        }
    }
}

std::vector<bool> FlowGraph::find_leaders() const {
    std::vector<bool> leaders(instructions_.size() + 1);
    for (const Function& function : functions) {
        leaders[program.index_of(function.start)] = true;
    }
    for (const std::uint32_t address : program.address_taken) {
        leaders[program.index_of(address)] = true;
    }
    for (std::size_t i = 0; i < instructions_.size(); ++i) {
        const Instruction& each = instructions_[i];
        const bool has_target = each.is_branch() || (each.opcode == Opcode::jalr && each.rs1 == reg::zero);
        if (has_target && is_target(each.immediate)) {
            leaders[program.index_of(each.immediate)] = true;
        }
        if (each.is_branch() || each.opcode >= Opcode::jalr) {
            leaders[i + 1] = true;
        }
        if (i > 0 && program.is_inline[i] != program.is_inline[i - 1]) {
            leaders[i] = true;
        }
    }
    return leaders;
}

void FlowGraph::split_into_blocks() {
    const std::vector<bool> leaders = find_leaders();
    for (std::uint32_t index = 0; index < functions.size(); ++index) {
        Function& function = functions[index];
        function.first_block = blocks.size();
        for (std::uint32_t pc = function.start; pc < function.end; pc += 4) {
            if (leaders[program.index_of(pc)]) {
                if (pc != function.start && program.address_taken.contains(pc)) {
                    function.labels.push_back(blocks.size());
                }
                blocks.push_back({.start = pc, .function = index});
            }
            blocks.back().end = pc + 4;
            block_ids_.push_back(blocks.size() - 1);
        }
        function.end_block = blocks.size();
    }
}

void FlowGraph::connect(BlockId id) {
    Block& block = blocks[id];
    const Instruction& last = instruction_at(block.end - 4);
    if (is_inline(block.start)) {
        block.exit = Exit::inline_words;
        for (auto word = program.inline_addresses.lower_bound(block.start);
             word != program.inline_addresses.end() && *word < block.end; ++word) {
            const std::uint32_t target = program.word_at(*word & ~3U);
            if (program.is_code(target) && blocks[block_at(target)].function == block.function) {
                block.successors.push_back(block_at(target));
            }
        }
    } else if (last.opcode == Opcode::jalr) {
        connect_jump(block, last);
    } else if (last.is_branch() && is_target(last.immediate)) {
        block.exit = Exit::branch;
        block.target = block_at(last.immediate);
        block.successors.push_back(block.target);
    } else if (last.is_branch() || last.opcode > Opcode::jalr) {
        block.exit = Exit::trap;
    }
    const bool falls_through = block.exit == Exit::fall_through || block.exit == Exit::branch;
    // A call at the very end of a function is to a function that never returns.
    const bool returns =
        (block.exit == Exit::call || block.exit == Exit::indirect_call || block.exit == Exit::inline_words) &&
        id + 1 < functions[block.function].end_block;
    if ((falls_through || returns) && id + 1 < blocks.size()) {
        block.successors.push_back(id + 1);
    }
}

void FlowGraph::connect_jump(Block& block, const Instruction& last) {
    block.link = last.rd;
    if (last.rs1 == reg::zero && is_target(last.immediate)) {
        block.exit = last.rd == reg::zero ? Exit::jump : Exit::call;
        block.target = block_at(last.immediate);
        if (block.exit == Exit::jump) {
            block.successors.push_back(block.target);
        }
    } else if (last.rd != reg::zero) {
        block.exit = Exit::indirect_call;
    } else if ((last.rs1 == reg::ra || last.rs1 == reg::t0) && last.immediate == 0) {
        // The ABI keeps these two for return addresses, and compilers jump through them for nothing else.
        block.exit = Exit::return_jump;
        block.link = last.rs1;
    } else {
        block.exit = Exit::indirect_jump;
        if (last.rs1 != reg::zero) {
            block.successors = functions[block.function].labels;
        }
    }
}

void FlowGraph::mark_reached() {
    std::vector<BlockId> pending;
    const auto reach = [&](BlockId id) {
        if (!std::exchange(blocks[id].is_reached, true)) {
            pending.push_back(id);
        }
    };
    for (const Function& function : functions) {
        reach(function.first_block);
        std::ranges::for_each(function.labels, reach);
    }
    while (!pending.empty()) {
        const Block& block = blocks[pending.back()];
        pending.pop_back();
        check_supported(block);
        std::ranges::for_each(block.successors, reach);
        if (block.exit == Exit::call) {
            reach(block.target);
        }
    }
}

void FlowGraph::check_supported(const Block& block) const {
    const Function& function = functions[block.function];
    for (std::uint32_t pc = block.start; pc < block.end; pc += 4) {
        const Instruction& each = instruction_at(pc);
        if (each.opcode == Opcode::unsupported) {
            const std::uint32_t word = program.word_at(pc);
            refuse(function, fmt::format("it has {} ({:#010x}, at offset {:#x}), which ESI cannot run",
                                         describe_unsupported(word), word, pc - function.start));
        }
        if (each.rd == reg::gp || each.rd == reg::tp) {
            refuse(function, fmt::format("it changes the register {}, which is a constant on ESI",
                                         register_name(each.rd)));
        }
        if (each.is_branch() && !is_target(each.immediate)) {
            refuse(function, fmt::format("it branches to the bad address {:#x}", each.immediate));
        }
    }
}

void FlowGraph::check_inline_words(Function& function) {
    bool has_c = false; // at -O0, gcc leaves a few moves even in a naked function
    std::uint32_t run = 0;
    bool run_has_data = false; // as shown by a source or target that lies in the code
    for (std::uint32_t pc = function.start; pc <= function.padding; pc += 4) {
        if (pc < function.padding && is_inline(pc)) {
            function.has_inline_words = true;
            run_has_data |=
                run % 3 != 2 && program.inline_addresses.contains(pc) && program.is_code(program.word_at(pc));
            ++run;
            continue;
        }
        if (run % 3 != 0 && !run_has_data) {
            refuse(function, fmt::format("its inline assembly has {} word{}, and an ESI instruction is three",
                                         run, run == 1 ? "" : "s"));
        }
        run = 0;
        run_has_data = false;
        has_c |= pc < function.padding && !instruction_at(pc).is_arithmetic();
    }
    function.is_naked = is_inline(function.start) && !has_c;
}

bool FlowGraph::is_variadic(const Function& function) const {
    std::map<Register, std::uint32_t> offsets{{reg::sp, 0}}; // from the stack pointer on entry
    RegisterSet unchanged = argument_registers;
    const Block& entry = blocks[function.first_block];
    for (std::uint32_t pc = entry.start; pc < entry.end; pc += 4) {
        const Instruction& each = instruction_at(pc);
        const auto base = offsets.find(each.rs1);
        if (each.opcode == Opcode::sw && base != offsets.end() && (unchanged & set_of(each.rs2)) != 0 &&
            each.rs2 != reg::a0 && base->second + each.immediate == 4U * (each.rs2 - reg::a7 - 1)) {
            return true;
        }
        if (each.opcode == Opcode::add && each.rs2 == reg::zero && base != offsets.end()) {
            offsets[each.rd] = base->second + each.immediate;
        } else {
            offsets.erase(each.rd);
        }
        unchanged &= ~set_of(each.rd);
    }
    return false;
}

} // namespace minuend::esi::compiler
