#pragma once

#include "machines/subleq/jit/backend/x64/gateway.hpp"

#include <optional>

namespace minuend::subleq::jit::x64 {

using Condition = std::optional<x86::CondCode>;

/// Emits the ways into and out of one translation.
class Flow {
public:
    Flow(x86::Assembler& assembler, const Layout& layout, const Gateway& gateway)
        : assembler_(assembler), layout_(layout), gateway_(gateway) {}

    /// Starts an entry, which leaves if fewer than `budget` instructions may run.
    void enter(Cell pc, unsigned budget);
    void jump_out(Cell pc, Condition condition = {});
    /// Goes to the guest word in eax, by a host return if the last call expects that word.
    void jump_computed();
    /// Goes to `pc`, or to the guest word in eax. What is emitted next runs if the guest gets back to
    /// `returns_to`, and the host then predicts it.
    void call(std::optional<Cell> pc, Cell returns_to);
    void leave_for_guard(Cell pc) { emit_stub(pc, gateway_.guard); }

    /// A jump whose target is given later, by aim(). Returns its end.
    std::size_t open_jump(Condition condition);
    void aim(std::size_t jump, std::size_t offset) const {
        aim_jump(assembler_.bufferData() + jump, assembler_.bufferData() + offset);
    }
    const std::uint8_t* address_of(std::size_t offset) const {
        return layout_.site().arena + arena_offset(offset);
    }

    /// Emits the code that lies out of the way.
    NativeCode finish();

private:
    struct Stub {
        std::size_t jump;
        Cell pc;
        const std::uint8_t* way;
    };

    std::uint32_t arena_offset(std::size_t offset) const {
        return layout_.site().offset + static_cast<std::uint32_t>(offset);
    }
    void note_jump_to(Cell pc, bool is_call);
    void emit_stub(Cell pc, const std::uint8_t* way);

    x86::Assembler& assembler_;
    const Layout& layout_;
    const Gateway& gateway_;
    std::vector<Stub> stubs_;
    NativeCode code_;
};

} // namespace minuend::subleq::jit::x64
