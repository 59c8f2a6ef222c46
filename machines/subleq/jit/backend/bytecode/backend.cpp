#include "machines/subleq/jit/backend/bytecode/instruction.hpp"

#include <cstring>

namespace minuend::subleq::jit::bytecode {

namespace {

using Code = Instruction::Code;

class RegionEncoder {
public:
    RegionEncoder(const TargetInfo& info, const EmitContext& context, std::vector<Instruction>& code)
        : info_(info), context_(context), code_(code) {}

    EmittedCode encode(const Region& region) {
        std::vector<std::size_t> starts;
        for (const Block& block : region.blocks) {
            starts.push_back(code_.size());
            encode_block_and_exit(block, static_cast<BlockId>(starts.size()));
        }
        for (const auto& [from, block] : inner_jumps_) {
            set_target(from, starts[block]);
        }
        for (const auto& [from, stub] : stubs_) {
            set_target(from, code_.size());
            code_.push_back(stub);
        }
        return std::move(out_);
    }

private:
    std::uint32_t here() const {
        return context_.offset + static_cast<std::uint32_t>(code_.size() * sizeof(Instruction));
    }

    void set_target(std::size_t from, std::size_t to) {
        code_[from].distance += static_cast<std::int32_t>((to - from - 1) * sizeof(Instruction));
    }

    Instruction leave(Word32 pc, ExitReason exit_reason) const {
        return {.code = Code::leave,
                .small = static_cast<std::uint8_t>(exit_reason),
                .constant = static_cast<Word32>(info_.index(pc))};
    }

    Instruction dispatch(Word32 pc) const {
        return pc < info_.end
                   ? Instruction{.code = Code::dispatch, .constant = static_cast<Word32>(info_.index(pc))}
                   : leave(pc, ExitReason::untranslated);
    }

    void encode_block_and_exit(const Block& block, BlockId next) {
        if (block.is_entry()) {
            out_.entries.push_back({block.pc, here()});
            stubs_.emplace_back(code_.size(), leave(block.pc, ExitReason::budget));
            code_.push_back({.code = Code::check_budget, .number = block.longest_path});
        }
        const std::size_t first = code_.size();
        const BlockTail tail = encode_block(info_, block, code_);
        for (std::size_t i = first; i < code_.size(); ++i) {
            if (code_[i].is_check()) {
                stubs_.emplace_back(i, leave(block.pc, ExitReason::guard));
            }
        }
        encode_exit(block.exit, tail, next);
    }

    void encode_exit(const Exit& exit, const BlockTail& tail, BlockId next) {
        Instruction last = tail.last;
        const Edge* rest = &exit.taken;
        if (exit.test != Exit::Test::none) {
            const bool falls_into_taken = exit.computed || exit.taken.block == next;
            last.small = falls_into_taken ? Instruction::if_positive : Instruction::if_not_positive;
            jump(last, falls_into_taken ? exit.untaken : exit.taken);
            rest = falls_into_taken ? &exit.taken : &exit.untaken;
            last = {.code = Code::branch};
        }
        if (exit.computed) {
            last.code = Code::dispatch;
            last.a = tail.computed;
            last.constant = static_cast<Word32>(info_.index(info_.code.base));
            code_.push_back(last);
        } else if (rest->block != next) {
            last.small = Instruction::always;
            jump(last, *rest);
        } else if (exit.test == Exit::Test::none) {
            code_.push_back(last);
        }
    }

    void jump(const Instruction& instruction, const Edge& edge) {
        code_.push_back(instruction);
        if (edge.block != outside) {
            inner_jumps_.emplace_back(code_.size() - 1, edge.block);
            return;
        }
        stubs_.emplace_back(code_.size() - 1, dispatch(edge.pc));
        if (edge.pc < info_.end) {
            out_.jumps.push_back({edge.pc, here() - static_cast<std::uint32_t>(sizeof(Instruction))});
        }
    }

    const TargetInfo& info_;
    const EmitContext& context_;
    std::vector<Instruction>& code_;
    std::vector<std::pair<std::size_t, BlockId>> inner_jumps_;
    std::vector<std::pair<std::size_t, Instruction>> stubs_;
    EmittedCode out_;
};

class BytecodeBackend : public Backend {
public:
    BytecodeBackend() : Backend({.patch_bytes = sizeof(Instruction)}) {}

    unsigned max_pins(const TargetInfo& /*info*/) const override { return pin_slots; }

    std::span<const std::uint8_t> emit_dispatcher(const TargetInfo& info,
                                                  const EmitContext& context) override {
        info_ = &info;
        context_ = context;
        code_.assign(1, {}); // Offset 0 means "no translation", so no entry may have it.
        return bytes();
    }

    EmittedCode emit_region(const TargetInfo& info, const Region& region,
                            const EmitContext& context) override {
        code_.clear();
        EmittedCode encoded = RegionEncoder(info, context, code_).encode(region);
        encoded.bytes = bytes();
        return encoded;
    }

    void run(JitState& state, const std::uint8_t* code) const override {
        run_bytecode(*info_, context_, state, code);
    }

    void link(std::uint8_t* jump, const std::uint8_t* target) const override {
        reinterpret_cast<Instruction*>(jump)->distance =
            static_cast<std::int32_t>(target - (jump + sizeof(Instruction)));
    }

    void unlink(std::uint8_t* entry, Word32 word) override {
        const Instruction dispatch{.code = Code::dispatch, .constant = word};
        std::memcpy(entry, &dispatch, sizeof dispatch);
    }

private:
    std::span<const std::uint8_t> bytes() const {
        return {reinterpret_cast<const std::uint8_t*>(code_.data()), code_.size() * sizeof(Instruction)};
    }

    const TargetInfo* info_ = nullptr;
    EmitContext context_;
    std::vector<Instruction> code_;
};

} // namespace

} // namespace minuend::subleq::jit::bytecode

std::unique_ptr<minuend::subleq::jit::Backend> minuend::subleq::jit::make_bytecode_backend() {
    return std::make_unique<bytecode::BytecodeBackend>();
}
