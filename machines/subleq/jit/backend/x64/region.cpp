#include "machines/subleq/jit/backend/x64/jumps.hpp"
#include "machines/subleq/jit/backend/x64/ops.hpp"

#include <algorithm>

namespace minuend::subleq::jit::x64 {

namespace {

using asmjit::Label;

class RegionEmitter {
public:
    RegionEmitter(const Environment& env, const Region& region)
        : assembler_(env.assembler), info_(env.info), region_(region), jumps_(env), registers_(env),
          ops_(env, registers_) {}

    EmittedCode emit();

private:
    void emit_block(const Block& block);
    void emit_exit(const Exit& exit, BlockId next);
    void emit_call(const Exit& exit, Word32 returns_to, BlockId next);
    void jump(const Edge& edge, Condition condition);

    x86::Assembler& assembler_;
    const TargetInfo& info_;
    const Region& region_;
    JumpEmitter jumps_;
    RegisterAllocator registers_;
    OpEmitter ops_;
    LoweredBlock lowered_;
    std::vector<Label> labels_;
    std::vector<std::pair<Label, Word32>> failures_;
};

EmittedCode RegionEmitter::emit() {
    for (std::size_t i = 0; i < region_.blocks.size(); ++i) {
        labels_.push_back(assembler_.newLabel());
    }
    for (BlockId id = 0; id < region_.blocks.size(); ++id) {
        const Block& block = region_.blocks[id];
        const Exit& exit = block.exit;
        assembler_.bind(labels_[id]);
        emit_block(block);
        if (block.returns_to && info_.predicts_returns() && exit.test == Exit::Test::none &&
            (exit.computed || exit.taken.block == outside)) {
            emit_call(exit, *block.returns_to, id + 1);
        } else {
            emit_exit(exit, id + 1);
        }
    }
    for (const auto& [label, pc] : failures_) {
        assembler_.bind(label);
        jumps_.leave_for_guard(pc);
    }
    EmittedCode code = jumps_.finish();
    ops_.emit_constants();
    return code;
}

void RegionEmitter::emit_block(const Block& block) {
    if (block.is_entry()) {
        jumps_.enter(block.pc, block.longest_path);
    }
    lower(info_, block, max_lea_scale, lowered_);
    registers_.start_block(lowered_);
    ops_.start_block(lowered_, block.guards.empty()
                                   ? Label()
                                   : failures_.emplace_back(assembler_.newLabel(), block.pc).first);
    for (std::size_t position = 0; position < lowered_.ops.size(); ++position) {
        registers_.start_op(position);
        ops_.emit(lowered_.ops[position]);
    }

    registers_.start_op(lowered_.ops.size());
    if (block.exit.computed) {
        const auto first = static_cast<std::int32_t>(info_.index(info_.code.base));
        assembler_.lea(x86::eax, x86::ptr(registers_.use(lowered_.computed).r64(), first));
    }
    if (block.exit.test == Exit::Test::not_positive) {
        ops_.test_word(lowered_.tested);
    } else if (block.exit.test == Exit::Test::below) {
        assembler_.cmp(registers_.use(lowered_.tested), immediate(block.exit.bound));
    }
    registers_.finish_block();
}

void RegionEmitter::emit_exit(const Exit& exit, BlockId next) {
    const x86::CondCode taken = exit.test == Exit::Test::below ? x86::CondCode::kB : x86::CondCode::kLE;
    const bool is_tested = exit.test != Exit::Test::none;
    if (is_tested && !exit.computed && exit.taken.block != next) {
        jump(exit.taken, taken);
        if (exit.untaken.block != next) {
            jump(exit.untaken, std::nullopt);
        }
        return;
    }
    if (is_tested) {
        jump(exit.untaken, x86::negateCond(taken));
    }
    if (exit.computed) {
        jumps_.jump_computed();
    } else if (exit.taken.block != next) {
        jump(exit.taken, std::nullopt);
    }
}

void RegionEmitter::emit_call(const Exit& exit, Word32 returns_to, BlockId next) {
    jumps_.call(exit.computed ? std::nullopt : std::optional(exit.taken.pc), returns_to);
    const auto& blocks = region_.blocks;
    const auto found = std::ranges::find_if(
        blocks, [&](const Block& block) { return block.pc == returns_to && block.is_entry(); });
    const BlockId block = found == blocks.end() ? outside : static_cast<BlockId>(found - blocks.begin());
    if (block != next) {
        jump({returns_to, block}, std::nullopt);
    }
}

void RegionEmitter::jump(const Edge& edge, Condition condition) {
    if (edge.block == outside) {
        jumps_.jump_out(edge.pc, condition);
    } else if (condition) {
        assembler_.j(*condition, labels_[edge.block]);
    } else {
        assembler_.jmp(labels_[edge.block]);
    }
}

} // namespace

EmittedCode emit_region(const Environment& env, const Region& region) {
    return RegionEmitter(env, region).emit();
}

} // namespace minuend::subleq::jit::x64
