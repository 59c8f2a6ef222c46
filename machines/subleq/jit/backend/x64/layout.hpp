#pragma once

#include "machines/subleq/jit/backend/backend.hpp"

#include <array>
#include <asmjit/x86.h>

namespace minuend::subleq::jit::x64 {

namespace x86 = asmjit::x86;

// rax is scratch within one operation. rcx, rdx and rsi, and any pin that is not in use, hold temps.
inline constexpr x86::Gpq ram_register = x86::rbx;
inline constexpr x86::Gpq counter_register = x86::rbp;
inline constexpr x86::Gpd positives_register = x86::r15d;
inline constexpr std::array<unsigned, 9> pin_registers{7, 8, 9, 10, 11, 12, 13, 14, 15};

// The slots lie just below the code.
inline constexpr int frame_slot = 0;
inline constexpr int host_stack_slot = 8;
inline constexpr int armings_slot = 16;
inline constexpr int barred_slot = 20;
inline constexpr int first_spill_slot = 24;
inline constexpr int spill_slots_end = 4096;
/// A store close to code is taken by some processors for a change to it.
inline constexpr int slot_bytes = 8192;

/// The stack lies below the slots. Each guest call pushes the guest's return address and the host's. It
/// has room for a whole budget of calls that never return, and then for a signal handler.
inline constexpr std::uint64_t stack_bytes = 16 * max_budget + (1 << 20);

inline asmjit::Imm immediate(Cell value) {
    return static_cast<std::int32_t>(value);
}

/// Where generated code finds things.
class Layout {
public:
    Layout(const Guest& guest, const Site& site) : guest_(guest), site_(site) {}

    const Guest& guest() const { return guest_; }
    const Site& site() const { return site_; }

    x86::Mem slot(int offset, unsigned bytes = 4) const {
        return x86::ptr_rel(reinterpret_cast<std::uintptr_t>(site_.arena - slot_bytes + offset), bytes);
    }

    x86::Mem word_at(Cell address) const {
        const unsigned bytes = guest_.spec.shape.word_bytes();
        const std::uint64_t offset = guest_.index(address - guest_.memory.ram.base) * bytes;
        return x86::ptr(ram_register, static_cast<std::int32_t>(offset), bytes);
    }

    /// A word of the data reach.
    x86::Mem data_word(const x86::Gpd& index) const {
        x86::Mem word = word_at(guest_.data.base);
        word.setIndex(index.r64(), std::countr_zero(guest_.spec.shape.word_bytes()));
        return word;
    }

    /// An element of any array. One that is far from the guest's RAM takes a register to reach.
    x86::Mem element(x86::Assembler& assembler, const void* array, const x86::Gpd& index, unsigned bytes,
                     const x86::Gpq& scratch) const {
        const auto distance =
            static_cast<std::int64_t>(reinterpret_cast<std::uintptr_t>(array) -
                                      reinterpret_cast<std::uintptr_t>(guest_.memory.ram.storage));
        const unsigned shift = std::countr_zero(bytes);
        if (distance == static_cast<std::int32_t>(distance)) {
            return x86::ptr(ram_register, index.r64(), shift, static_cast<std::int32_t>(distance), bytes);
        }
        assembler.mov(scratch, array);
        return x86::ptr(scratch, index.r64(), shift, 0, bytes);
    }

    /// The byte for a word of the data reach, in an array that has one for every word.
    x86::Mem byte_for(x86::Assembler& assembler, const std::uint8_t* array, const x86::Gpd& index) const {
        return element(assembler, array + guest_.index(guest_.data.base), index, 1, x86::rax);
    }

    /// The low part of a register that holds a guest word.
    x86::Gp narrow(const x86::Gpd& reg) const {
        const unsigned bits = guest_.spec.shape.word_bits;
        return bits == 8 ? x86::Gp(reg.r8()) : bits == 16 ? x86::Gp(reg.r16()) : x86::Gp(reg);
    }

    void load(x86::Assembler& assembler, const x86::Gpd& to, const x86::Mem& word) const {
        assembler.emit(guest_.spec.shape.word_bits == 32 ? x86::Inst::kIdMov : x86::Inst::kIdMovzx, to, word);
    }

private:
    const Guest& guest_;
    const Site& site_;
};

} // namespace minuend::subleq::jit::x64
