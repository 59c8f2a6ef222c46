#include "machines/subleq/jit/backend/x64/jumps.hpp"

namespace minuend::subleq::jit::x64 {

std::size_t JumpEmitter::open_jump(Condition condition) {
    const auto id = condition ? x86::Inst::jccFromCond(*condition) : x86::Inst::kIdJmp;
    assembler_.long_().emit(id, asmjit::Imm(address_of(0)));
    return assembler_.offset();
}

void JumpEmitter::enter(Word32 pc, unsigned longest_path) {
    code_.entries.push_back({pc, arena_offset(assembler_.offset())});
    const std::uint64_t needed = std::uint64_t{longest_path} << budget_shift;
    if (needed <= INT32_MAX) {
        assembler_.cmp(counter_register, needed);
    } else {
        assembler_.mov(x86::rax, needed);
        assembler_.cmp(counter_register, x86::rax);
    }
    stubs_.push_back({open_jump(x86::CondCode::kB), pc, env_.dispatcher.budget});
}

void JumpEmitter::note_jump_to(Word32 pc) {
    const bool in_storage = pc < env_.info.end;
    stubs_.push_back(
        {assembler_.offset(), pc, in_storage ? env_.dispatcher.dispatch : env_.dispatcher.untranslated});
    if (in_storage) {
        code_.jumps.push_back({pc, arena_offset(assembler_.offset()) - rel32_bytes});
    }
}

void JumpEmitter::jump_out(Word32 pc, Condition condition) {
    open_jump(condition);
    note_jump_to(pc);
}

/// The lookup is inlined, so that the host predicts each computed jump separately.
void JumpEmitter::jump_computed() {
    if (env_.info.predicts_returns()) {
        constexpr std::size_t branch_and_return_bytes = 5;
        assembler_.cmp(x86::dword_ptr(x86::rsp, 8), x86::eax);
        assembler_.short_().jne(address_of(assembler_.offset() + branch_and_return_bytes));
        assembler_.ret(8);
    }
    emit_entry_lookup(env_);
    assembler_.jmp(x86::rcx);
}

void JumpEmitter::call(std::optional<Word32> pc, Word32 returns_to) {
    assembler_.push(env_.info.index(returns_to));
    if (pc) {
        assembler_.call(address_of(0));
        note_jump_to(*pc);
    } else {
        emit_entry_lookup(env_);
        assembler_.call(x86::rcx);
    }
}

void JumpEmitter::emit_stub(Word32 pc, const std::uint8_t* handler) {
    assembler_.mov(x86::eax, env_.info.index(pc));
    assembler_.jmp(handler);
}

EmittedCode JumpEmitter::finish() {
    for (const Stub& stub : stubs_) {
        bind(stub.jump, assembler_.offset());
        emit_stub(stub.pc, stub.handler);
    }
    return std::move(code_);
}

} // namespace minuend::subleq::jit::x64
