#pragma once

#include "machines/subleq/jit/backend/x64/environment.hpp"

#include <optional>

namespace minuend::subleq::jit::x64 {

using Condition = std::optional<x86::CondCode>;

inline constexpr std::uint32_t rel32_bytes = 4;

/// Sets the displacement that ends a jump or a call. It counts from the instruction's end.
inline void patch_rel32(std::uint8_t* field, const std::uint8_t* target) {
    store_cell<std::uint32_t>(field, static_cast<Word>(target - (field + rel32_bytes)));
}

/// Emits a translation's entries, and its jumps, calls and returns to other translations.
class JumpEmitter {
public:
    explicit JumpEmitter(const Environment& env) : env_(env) {}

    /// Starts an entry, which leaves if fewer than `longest_path` instructions may run.
    void enter(Word32 pc, unsigned longest_path);
    void jump_out(Word32 pc, Condition condition = {});
    /// Goes to the guest word in eax, by a host return if the last call expects that word.
    void jump_computed();
    /// Calls `pc`, or the guest word in eax. The code that is emitted next runs if the guest returns to
    /// `returns_to`.
    void call(std::optional<Word32> pc, Word32 returns_to);
    void leave_for_guard(Word32 pc) { emit_stub(pc, env_.dispatcher.guard); }

    /// A jump whose target is given later, by bind(). Returns the offset of its end.
    std::size_t open_jump(Condition condition);
    void bind(std::size_t jump, std::size_t offset) const {
        patch_rel32(assembler_.bufferData() + jump - rel32_bytes, assembler_.bufferData() + offset);
    }
    const std::uint8_t* address_of(std::size_t offset) const {
        return env_.context.arena + arena_offset(offset);
    }

    /// Emits the out-of-line stubs.
    EmittedCode finish();

private:
    struct Stub {
        std::size_t jump;
        Word32 pc;
        const std::uint8_t* handler;
    };

    std::uint32_t arena_offset(std::size_t offset) const {
        return env_.context.offset + static_cast<std::uint32_t>(offset);
    }
    void note_jump_to(Word32 pc);
    void emit_stub(Word32 pc, const std::uint8_t* handler);

    const Environment& env_;
    x86::Assembler& assembler_ = env_.assembler;
    std::vector<Stub> stubs_;
    EmittedCode code_;
};

} // namespace minuend::subleq::jit::x64
