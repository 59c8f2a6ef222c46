#pragma once

#include "machines/esi/compiler/executable.hpp"
#include "machines/esi/compiler/riscv.hpp"

namespace minuend::esi::compiler {

using BlockId = std::uint32_t;

/// How a basic block ends. A call or jump is indirect unless its target is a known address in the C code.
enum class Exit : std::uint8_t {
    fall_through,
    branch,
    jump,
    call,
    indirect_jump,
    indirect_call,
    return_jump,
    trap,
    inline_words, ///< the block is ESI words and nothing else
};

struct Block {
    std::uint32_t start = 0;
    std::uint32_t end = 0;
    std::uint32_t function = 0;
    Exit exit = Exit::fall_through;
    Register link = reg::zero; ///< holds the return address, in a call or a return
    bool is_reached = false;
    BlockId target = 0; ///< of a branch, jump or call
    /// For a call, the block that it returns to. For an indirect jump, its function's `labels`.
    std::vector<BlockId> successors;
};

struct Function {
    std::string name;
    std::uint32_t start = 0;
    std::uint32_t padding = 0; ///< where its own code ends
    std::uint32_t end = 0;     ///< where the next function starts
    BlockId first_block = 0;
    BlockId end_block = 0;
    /// The blocks inside it whose address is taken, such as the cases of a switch.
    std::vector<BlockId> labels;
    bool has_inline_words = false;
    /// The function consists only of inline ESI words, and so follows ESI's calling convention.
    bool is_naked = false;
};

/// The functions and basic blocks of a program, both in address order.
class FlowGraph {
public:
    /// Throws an Error that names the function, if an instruction that can be reached is not supported.
    explicit FlowGraph(const Executable& executable);

    const Instruction& instruction_at(std::uint32_t address) const {
        return instructions_[program.index_of(address)];
    }
    BlockId block_at(std::uint32_t address) const { return block_ids_[program.index_of(address)]; }
    const Function& function_at(std::uint32_t address) const {
        return functions[blocks[block_at(address)].function];
    }
    /// Whether the function starts by storing argument registers just below its stack arguments, for
    /// va_start.
    bool is_variadic(const Function& function) const;

    const Executable& program;
    std::vector<Function> functions;
    std::vector<Block> blocks;

private:
    bool is_inline(std::uint32_t address) const { return program.is_inline[program.index_of(address)]; }
    bool is_target(std::uint32_t address) const { return program.is_code(address) && address % 4 == 0; }

    void find_functions();
    std::vector<bool> find_leaders() const;
    void split_into_blocks();
    void connect(BlockId id);
    void connect_jump(Block& block, const Instruction& last);
    void mark_reached();
    void check_supported(const Block& block) const;
    void check_inline_words(Function& function);

    std::vector<Instruction> instructions_;
    std::vector<BlockId> block_ids_;
};

} // namespace minuend::esi::compiler
