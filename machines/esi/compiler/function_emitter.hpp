#pragma once

#include "machines/esi/compiler/operation_emitter.hpp"
#include "machines/esi/compiler/translator.hpp"

#include <functional>

namespace minuend::esi::compiler {

/// Emits functions block by block, with the jumps, calls and returns between them.
///
/// A code pointer keeps its RISC-V value, and C jumps through it by a table at `jump_table`, which has
/// minus the ESI address for each word of RISC-V code that may be jumped to. A return address is an ESI
/// address, so that a JIT can pair calls with returns.
class FunctionEmitter {
public:
    FunctionEmitter(const FlowGraph& graph, const RegisterMap& registers, const Imports& imports,
                    CodeBuffer& code, std::uint32_t jump_table);

    /// `operations` has an entry for every block of the program.
    void emit(const Function& function, const std::vector<Operations>& operations);
    /// Emits the entry stub for callers that use ESI's calling convention, and returns its address.
    Operand emit_entry(const Function& function);
    /// Called after the last function. Returns the ESI address of each RISC-V instruction.
    std::vector<Origin> finish();

    Operand label_of(BlockId id) const { return block_labels_[id]; }

private:
    void emit_block(BlockId id, const Operations& operations);
    void emit_prologue(const Function& function);
    /// Copies a0 to a3 into R21 to R24.
    void pass_arguments();
    void emit_inline_words(const Block& block);
    Operand inline_operand(const Block& block, std::uint32_t pc) const;
    void emit_jump(BlockId id, const Operation& jump, bool has_loaded_link);
    void emit_routine_call(const Block& block, std::uint32_t routine);
    void emit_table_jump(const Block& block, const Sum& address, Operand back);
    void emit_return_check(const Block& block);
    /// Emits a call of a platform routine that reports a bad `address`, followed by a faulting instruction.
    void emit_fault(const Block& block, const char* routine, const Sum& address);
    void set_link(const Block& block, Operand back);
    /// Emits cold code after the end of the function.
    void defer(Operand label, std::uint32_t pc, std::function<void()> emit_cold);
    void note_origin(std::uint32_t pc);
    Sum word_of(Register number) const { return Sum::of(registers_[number]); }

    struct Deferred {
        Operand label;
        std::uint32_t pc = 0;
        std::function<void()> emit;
    };

    const FlowGraph& graph_;
    const RegisterMap& registers_;
    const Imports& imports_;
    CodeBuffer& code_;
    std::uint32_t jump_table_;
    SumEmitter sums_{code_};
    BranchEmitter branches_{code_, sums_};
    OperationEmitter operations_{code_, sums_, branches_, registers_, imports_};

    std::vector<Operand> block_labels_;
    Operand after_prologue_; ///< of the current function
    std::optional<Operand> name_;
    Operand code_end_;
    std::set<std::uint32_t> routines_; ///< of the runtime, which take no arguments on the stack
    std::vector<Deferred> deferred_;
    std::vector<Origin> origins_;
};

} // namespace minuend::esi::compiler
