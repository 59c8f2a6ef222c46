#include "machines/subleq/jit/backend/x64/environment.hpp"

#include "machines/subleq/jit/baseline/function.hpp"

#include <cstddef>

namespace minuend::subleq::jit::x64 {

namespace {

constexpr x86::Gpq preserved[] = {x86::rbx, x86::rbp, x86::r12, x86::r13, x86::r14, x86::r15};

x86::Mem field(std::size_t offset) {
    return x86::ptr(x86::rdx, static_cast<std::int32_t>(offset));
}

/// Takes the word in eax and the reason in ecx.
void emit_epilogue(const Environment& env) {
    x86::Assembler& a = env.assembler;
    const std::vector<Word32>& pins = env.info.pins;
    for (std::size_t pin = 0; pin < pins.size(); ++pin) {
        a.mov(env.word_at(pins[pin]), env.narrow(x86::gpd(pin_registers[pin])));
    }
    a.mov(x86::rdx, env.slot(state_slot, 8));
    a.mov(field(offsetof(JitState, word)), x86::eax);
    a.mov(field(offsetof(JitState, exit_reason)), x86::ecx);
    a.mov(field(offsetof(JitState, counter)), counter_register);
    a.mov(field(offsetof(JitState, positives)), positives_register);
    a.mov(x86::eax, env.slot(armings_slot));
    a.mov(field(offsetof(JitState, armings)), x86::eax);
    if (env.info.counts_positives && env.info.host.has_vectors) {
        a.vzeroupper(); // Otherwise the SSE code of the caller would be slow.
    }
    a.mov(x86::eax, env.slot(outputs_slot));
    a.mov(field(offsetof(JitState, outputs)), x86::eax);
    a.mov(x86::rsp, env.slot(host_stack_slot, 8));
    for (std::size_t i = std::size(preserved); i-- > 0;) {
        a.pop(preserved[i]);
    }
    a.ret();
}

void emit_baseline_exit(const Environment& env, const std::uint8_t* guard) {
    x86::Assembler& a = env.assembler;
    a.mov(x86::rdx, env.slot(state_slot, 8));
    a.pop(x86::rcx);
    a.mov(field(offsetof(JitState, failed_baseline)), x86::rcx);
    a.mov(x86::rdx, x86::rcx);
    a.mov(x86::eax, field(offsetof(baseline::SideExit, cost)));
    a.sub(counter_register, x86::rax);
    if (env.info.counts_positives) {
        a.add(positives_register, field(offsetof(baseline::SideExit, positives)));
    }
    a.mov(x86::eax, field(offsetof(baseline::SideExit, pc)));
    a.shr(x86::eax, env.info.spec.shape.address_shift);
    a.jmp(guard);
}

void emit_prologue(const Environment& env) {
    x86::Assembler& a = env.assembler;
    for (const x86::Gpq& reg : preserved) {
        a.push(reg);
    }
    a.mov(env.slot(host_stack_slot, 8), x86::rsp);
    a.lea(x86::rsp, env.slot(0));
    a.push(-1); // An entry of the return stack that matches no guest address.
    a.push(-1);
    a.mov(x86::rdx, x86::rdi);
    a.mov(env.slot(state_slot, 8), x86::rdx);
    a.mov(env.slot(armings_slot), 0);
    a.mov(env.slot(outputs_slot), 0);
    a.long_().mov(x86::rax, env.info.output.values());
    a.mov(env.slot(output_queue_slot, 8), x86::rax);
    a.mov(x86::eax, field(offsetof(JitState, arming_forbidden)));
    a.mov(env.slot(arming_forbidden_slot), x86::eax);
    a.mov(counter_register, field(offsetof(JitState, counter)));
    a.xor_(positives_register, positives_register);
    a.mov(ram_register, env.info.memory.ram.storage);
    const std::vector<Word32>& pins = env.info.pins;
    for (std::size_t pin = 0; pin < pins.size(); ++pin) {
        env.load(x86::gpd(pin_registers[pin]), env.word_at(pins[pin]));
    }
    a.jmp(x86::rsi);
}

} // namespace

void emit_entry_lookup(const Environment& env) {
    x86::Assembler& assembler = env.assembler;
    const EntryTable& entries = *env.context.entries;
    assembler.mov(x86::ecx, x86::eax);
    assembler.shr(x86::ecx, EntryTable::page_shift);
    assembler.mov(x86::ecx, env.element(entries.starts(), x86::ecx, 4, x86::rdx));
    assembler.mov(x86::edx, x86::eax);
    assembler.and_(x86::edx, EntryTable::page_words - 1);
    assembler.add(x86::ecx, x86::edx);
    assembler.mov(x86::ecx, env.element(entries.offsets(), x86::ecx, 4, x86::rdx));
    assembler.lea(x86::rdx, env.slot(slot_bytes));
    assembler.add(x86::rcx, x86::rdx);
}

Dispatcher emit_dispatcher(const Environment& env) {
    x86::Assembler& assembler = env.assembler;
    const auto here = [&] { return env.context.arena + assembler.offset(); };
    Dispatcher dispatcher;
    const asmjit::Label leave = assembler.newLabel();
    for (const auto& [handler, exit_reason] : {std::pair{&dispatcher.untranslated, ExitReason::untranslated},
                                               {&dispatcher.budget, ExitReason::budget},
                                               {&dispatcher.guard, ExitReason::guard}}) {
        *handler = here();
        assembler.mov(x86::ecx, static_cast<std::uint32_t>(exit_reason));
        assembler.jmp(leave);
    }
    assembler.bind(leave);
    emit_epilogue(env);

    dispatcher.baseline_exit = here();
    emit_baseline_exit(env, dispatcher.guard);

    dispatcher.dispatch = here();
    emit_entry_lookup(env);
    assembler.jmp(x86::rcx);

    dispatcher.enter = reinterpret_cast<decltype(dispatcher.enter)>(reinterpret_cast<std::uintptr_t>(here()));
    emit_prologue(env);
    return dispatcher;
}

} // namespace minuend::subleq::jit::x64
