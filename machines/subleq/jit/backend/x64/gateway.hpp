#pragma once

#include "machines/subleq/jit/backend/backend.hpp"
#include "machines/subleq/jit/backend/x64/layout.hpp"

namespace minuend::subleq::jit::x64 {

/// The code that every translation shares, at the start of the arena.
struct Gateway {
    // Each of these takes a guest word index in eax.
    const std::uint8_t* untranslated = nullptr;
    const std::uint8_t* budget = nullptr;
    const std::uint8_t* guard = nullptr;
    const std::uint8_t* look_up = nullptr;
    /// To be called, with a draft::WayOut in place of the next instruction.
    const std::uint8_t* draft_guard = nullptr;

    void (*enter)(Frame* frame, const std::uint8_t* code) = nullptr;
};

Gateway emit_gateway(x86::Assembler& assembler, const Layout& layout);

/// Puts in rcx the code for the guest word in eax. A word with none gets the way to leave.
void emit_look_up(x86::Assembler& assembler, const Layout& layout);

} // namespace minuend::subleq::jit::x64
