#include "machines/subleq/jit/backend/x64/flow.hpp"

namespace minuend::subleq::jit::x64 {

std::size_t Flow::open_jump(Condition condition) {
    const auto id = condition ? x86::Inst::jccFromCond(*condition) : x86::Inst::kIdJmp;
    assembler_.long_().emit(id, asmjit::Imm(address_of(0)));
    return assembler_.offset();
}

void Flow::enter(Cell pc, unsigned budget) {
    code_.entries.push_back({pc, arena_offset(assembler_.offset())});
    const std::uint64_t needed = std::uint64_t{budget} << count_shift;
    if (needed <= INT32_MAX) {
        assembler_.cmp(counter_register, needed);
    } else {
        assembler_.mov(x86::rax, needed);
        assembler_.cmp(counter_register, x86::rax);
    }
    stubs_.push_back({open_jump(x86::CondCode::kB), pc, gateway_.budget});
}

void Flow::note_jump_to(Cell pc, bool is_call) {
    const bool in_storage = pc < layout_.guest().end;
    stubs_.push_back({assembler_.offset(), pc, in_storage ? gateway_.look_up : gateway_.untranslated});
    if (in_storage) {
        code_.jumps.push_back({pc, arena_offset(assembler_.offset()), is_call});
    }
}

void Flow::jump_out(Cell pc, Condition condition) {
    open_jump(condition);
    note_jump_to(pc, false);
}

/// Each has its own copy of the look-up, so that each is predicted by itself.
void Flow::jump_computed() {
    if (layout_.guest().predicts_returns()) {
        constexpr std::size_t branch_and_return_bytes = 5;
        assembler_.cmp(x86::dword_ptr(x86::rsp, 8), x86::eax);
        assembler_.short_().jne(address_of(assembler_.offset() + branch_and_return_bytes));
        assembler_.ret(8);
    }
    emit_look_up(assembler_, layout_);
    assembler_.jmp(x86::rcx);
}

void Flow::call(std::optional<Cell> pc, Cell returns_to) {
    assembler_.push(layout_.guest().index(returns_to));
    if (pc) {
        assembler_.call(address_of(0));
        note_jump_to(*pc, true);
    } else {
        emit_look_up(assembler_, layout_);
        assembler_.call(x86::rcx);
    }
}

void Flow::emit_stub(Cell pc, const std::uint8_t* way) {
    assembler_.mov(x86::eax, layout_.guest().index(pc));
    assembler_.jmp(way);
}

NativeCode Flow::finish() {
    for (const Stub& stub : stubs_) {
        aim(stub.jump, assembler_.offset());
        emit_stub(stub.pc, stub.way);
    }
    return std::move(code_);
}

} // namespace minuend::subleq::jit::x64
