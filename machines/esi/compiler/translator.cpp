#include "machines/esi/compiler/translator.hpp"

#include "core/numbers.hpp"
#include "core/words.hpp"
#include "machines/esi/compiler/combining.hpp"
#include "machines/esi/compiler/function_emitter.hpp"
#include "machines/esi/compiler/liveness.hpp"
#include "machines/esi/compiler/lowering.hpp"

#include <fmt/core.h>

namespace minuend::esi::compiler {

namespace {

std::vector<Operations> optimised_operations(const FlowGraph& graph) {
    std::vector<Operations> operations(graph.blocks.size());
    const std::vector<KnownRegisters> known = find_known_bits(graph);
    for (BlockId id = 0; id < graph.blocks.size(); ++id) {
        if (graph.blocks[id].is_reached) {
            operations[id] = lower_block(graph, graph.blocks[id], known[id]);
        }
    }
    const std::vector<RegisterSet> live = find_live_registers(graph, operations);
    for (BlockId id = 0; id < graph.blocks.size(); ++id) {
        combine_operations(operations[id], live[id]);
    }
    return operations;
}

/// Runs the passes on one executable, and lays out the result.
class Translator {
public:
    Translator(const Executable& program, const Imports& imports, std::uint32_t limit)
        : program_(program), graph_(program), registers_(graph_), limit_(limit),
          jump_table_(program.start + program.memory.size()),
          code_(jump_table_ + (program.text_end - program.start)),
          emitter_(graph_, registers_, imports, code_, jump_table_) {}

    Translation run(const std::set<std::string>& entered) {
        std::set<std::uint32_t> entry_points = program_.address_taken;
        for (const ElfSymbol& symbol : program_.symbols) {
            if (symbol.is_function && symbol.is_global && entered.contains(symbol.name)) {
                entry_points.insert(symbol.address);
            }
        }
        const std::vector<Operations> operations = optimised_operations(graph_);
        for (const Function& function : graph_.functions) {
            emit_function(function, operations, entry_points.contains(function.start));
        }

        Translation result{.origins = emitter_.finish(),
                           .code_end = static_cast<std::uint32_t>(code_.here())};
        result.labels = labels();
        result.exports = exports();
        result.memory = program_.memory;
        write_entry_points(result.memory);
        append_jump_table(result.memory, entry_points);
        code_.append_to(result.memory);
        return result;
    }

private:
    void emit_function(const Function& function, const std::vector<Operations>& operations, bool is_entered) {
        try {
            emitter_.emit(function, operations);
            if (is_entered && function.end - function.start >= 12) {
                entries_.emplace_back(function.start, emitter_.emit_entry(function));
            }
        } catch (const Error& error) {
            throw Error(fmt::format("cannot translate the function '{}': {}", source_name(function.name),
                                    error.what()));
        }
        if (code_.end() > limit_) {
            throw Error(fmt::format("the program is too large: its code passes {} in the function '{}'",
                                    format_bytes(limit_), source_name(function.name)));
        }
    }

    /// A function pointer is the address of a jump to the entry stub, so assembly can call it too. The jump
    /// changes no register, as the function may be an interrupt handler.
    void write_entry_points(Bytes& memory) const {
        for (std::size_t index = 0; index < program_.is_inline.size(); ++index) {
            if (!program_.is_inline[index]) {
                store_cell<std::uint32_t>(&memory[4 * index], 0);
            }
        }
        for (const auto& [address, entry] : entries_) {
            std::uint8_t* jump = &memory[address - program_.start];
            store_cell<std::uint32_t>(jump, 4 * esi_reg::zero);
            store_cell<std::uint32_t>(jump + 4, 4 * esi_reg::zero);
            store_cell<std::uint32_t>(jump + 8, code_.address_of(entry));
        }
    }

    void append_jump_table(Bytes& memory, const std::set<std::uint32_t>& entry_points) const {
        const std::size_t table = memory.size();
        memory.resize(table + (program_.text_end - program_.start));
        for (const std::uint32_t address : entry_points) {
            store_cell<std::uint32_t>(&memory[table + (address - program_.start)],
                                      -code_.address_of(emitter_.label_of(graph_.block_at(address))));
        }
    }

    std::vector<Symbol> labels() const {
        std::vector<Symbol> all{{"__c_entry_points", program_.start},
                                {"__c_jump_table", jump_table_},
                                {"__c_constants", code_.here()}};
        for (const ElfSymbol& symbol : program_.symbols) {
            if (!symbol.is_absolute && !program_.is_code(symbol.address)) {
                all.push_back({symbol.name, symbol.address});
            }
        }
        for (const Function& function : graph_.functions) {
            all.push_back({function.name, code_.address_of(emitter_.label_of(function.first_block))});
        }
        return all;
    }

    std::vector<Symbol> exports() const {
        std::vector<Symbol> all{{"__c_code_start", program_.start}, {"__c_image_end", code_.end()}};
        for (Register number = 0; number < reg::count; ++number) {
            all.push_back({fmt::format("__c_{}", register_name(number)), 4U * registers_[number]});
        }
        return all;
    }

    const Executable& program_;
    FlowGraph graph_;
    RegisterMap registers_;
    std::uint32_t limit_;
    std::uint32_t jump_table_;
    CodeBuffer code_;
    FunctionEmitter emitter_;
    std::vector<std::pair<std::uint32_t, Operand>> entries_;
};

} // namespace

Translation translate(const Executable& program, const Imports& imports, const std::set<std::string>& entered,
                      std::uint32_t limit) {
    return Translator(program, imports, limit).run(entered);
}

} // namespace minuend::esi::compiler
