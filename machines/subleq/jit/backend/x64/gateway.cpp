#include "machines/subleq/jit/backend/x64/gateway.hpp"

#include "machines/subleq/jit/baseline/draft.hpp"

#include <cstddef>

namespace minuend::subleq::jit::x64 {

namespace {

constexpr x86::Gpq preserved[] = {x86::rbx, x86::rbp, x86::r12, x86::r13, x86::r14, x86::r15};

x86::Mem field(std::size_t offset) {
    return x86::ptr(x86::rdx, static_cast<std::int32_t>(offset));
}

/// Takes the word in eax and the reason in ecx.
void emit_leaving(x86::Assembler& a, const Layout& layout) {
    const std::vector<Cell>& pins = layout.guest().pins;
    for (std::size_t pin = 0; pin < pins.size(); ++pin) {
        a.mov(layout.word_at(pins[pin]), layout.narrow(x86::gpd(pin_registers[pin])));
    }
    a.mov(x86::rdx, layout.slot(frame_slot, 8));
    a.mov(field(offsetof(Frame, word)), x86::eax);
    a.mov(field(offsetof(Frame, reason)), x86::ecx);
    a.mov(field(offsetof(Frame, counter)), counter_register);
    a.mov(field(offsetof(Frame, positives)), positives_register);
    a.mov(x86::eax, layout.slot(armings_slot));
    a.mov(field(offsetof(Frame, armings)), x86::eax);
    a.mov(x86::rsp, layout.slot(host_stack_slot, 8));
    for (std::size_t i = std::size(preserved); i-- > 0;) {
        a.pop(preserved[i]);
    }
    a.ret();
}

void emit_draft_guard(x86::Assembler& a, const Layout& layout, const std::uint8_t* guard) {
    a.mov(x86::rdx, layout.slot(frame_slot, 8));
    a.pop(x86::rcx);
    a.mov(field(offsetof(Frame, failed_draft)), x86::rcx);
    a.mov(x86::rdx, x86::rcx);
    a.mov(x86::eax, field(offsetof(draft::WayOut, cost)));
    a.sub(counter_register, x86::rax);
    if (layout.guest().counts_positives) {
        a.add(positives_register, field(offsetof(draft::WayOut, positives)));
    }
    a.mov(x86::eax, field(offsetof(draft::WayOut, pc)));
    a.shr(x86::eax, layout.guest().spec.shape.address_shift);
    a.jmp(guard);
}

void emit_entering(x86::Assembler& a, const Layout& layout) {
    for (const x86::Gpq& reg : preserved) {
        a.push(reg);
    }
    a.mov(layout.slot(host_stack_slot, 8), x86::rsp);
    a.lea(x86::rsp, layout.slot(0));
    a.push(-1); // No return is expected yet.
    a.push(-1);
    a.mov(x86::rdx, x86::rdi);
    a.mov(layout.slot(frame_slot, 8), x86::rdx);
    a.mov(layout.slot(armings_slot), 0);
    a.mov(x86::eax, field(offsetof(Frame, arming_barred)));
    a.mov(layout.slot(barred_slot), x86::eax);
    a.mov(counter_register, field(offsetof(Frame, counter)));
    a.xor_(positives_register, positives_register);
    a.mov(ram_register, layout.guest().memory.ram.storage);
    const std::vector<Cell>& pins = layout.guest().pins;
    for (std::size_t pin = 0; pin < pins.size(); ++pin) {
        layout.load(a, x86::gpd(pin_registers[pin]), layout.word_at(pins[pin]));
    }
    a.jmp(x86::rsi);
}

} // namespace

void emit_look_up(x86::Assembler& assembler, const Layout& layout) {
    const EntryTable& entries = *layout.site().entries;
    assembler.mov(x86::ecx, x86::eax);
    assembler.shr(x86::ecx, EntryTable::page_shift);
    assembler.mov(x86::ecx, layout.element(assembler, entries.starts(), x86::ecx, 4, x86::rdx));
    assembler.mov(x86::edx, x86::eax);
    assembler.and_(x86::edx, EntryTable::page_words - 1);
    assembler.add(x86::ecx, x86::edx);
    assembler.mov(x86::ecx, layout.element(assembler, entries.offsets(), x86::ecx, 4, x86::rdx));
    assembler.lea(x86::rdx, layout.slot(slot_bytes));
    assembler.add(x86::rcx, x86::rdx);
}

Gateway emit_gateway(x86::Assembler& assembler, const Layout& layout) {
    const auto here = [&] { return layout.site().arena + assembler.offset(); };
    Gateway gateway;
    const asmjit::Label leave = assembler.newLabel();
    for (const auto& [way, reason] : {std::pair{&gateway.untranslated, Frame::Reason::untranslated},
                                      {&gateway.budget, Frame::Reason::budget},
                                      {&gateway.guard, Frame::Reason::guard}}) {
        *way = here();
        assembler.mov(x86::ecx, static_cast<std::uint32_t>(reason));
        assembler.jmp(leave);
    }
    assembler.bind(leave);
    emit_leaving(assembler, layout);

    gateway.draft_guard = here();
    emit_draft_guard(assembler, layout, gateway.guard);

    gateway.look_up = here();
    emit_look_up(assembler, layout);
    assembler.jmp(x86::rcx);

    gateway.enter = reinterpret_cast<decltype(gateway.enter)>(reinterpret_cast<std::uintptr_t>(here()));
    emit_entering(assembler, layout);
    return gateway;
}

} // namespace minuend::subleq::jit::x64
