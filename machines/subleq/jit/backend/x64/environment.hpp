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

// Slots are words of scratch memory just below the arena. These are their offsets.
inline constexpr int state_slot = 0;
inline constexpr int host_stack_slot = 8;
inline constexpr int armings_slot = 16;
inline constexpr int arming_forbidden_slot = 20;
inline constexpr int index_slot = 24; ///< of the word that baseline code has addressed, if there are banks
inline constexpr int outputs_slot = 32;
inline constexpr int output_queue_slot = 40;
inline constexpr int first_spill_slot = 48;
inline constexpr int spill_slots_end = 4096;
/// Includes a page of padding: some processors treat a store close to code as a change to that code.
inline constexpr int slot_bytes = 8192;

/// The stack lies below the slots. Each guest call pushes the guest's return address and the host's. It
/// has room for a whole budget of calls that never return, and then for a signal handler.
inline constexpr std::uint64_t stack_bytes = 16 * max_budget + (1 << 20);

inline asmjit::Imm immediate(Word32 value) {
    return static_cast<std::int32_t>(value);
}

/// The code that all translations share, at the start of the arena: the prologue, the exits, and the lookup
/// of a guest address.
struct Dispatcher {
    // Each of these takes a guest word index in eax.
    const std::uint8_t* untranslated = nullptr;
    const std::uint8_t* budget = nullptr;
    const std::uint8_t* guard = nullptr;
    const std::uint8_t* dispatch = nullptr;
    /// It is called, and a baseline::SideExit follows the call instruction.
    const std::uint8_t* baseline_exit = nullptr;

    void (*enter)(JitState* state, const std::uint8_t* code) = nullptr;
};

/// What every emitter works with. It builds the memory operands for guest words, scratch slots and host
/// arrays.
struct Environment {
    x86::Mem slot(int offset, unsigned bytes = 4) const {
        return x86::ptr_rel(reinterpret_cast<std::uintptr_t>(context.arena - slot_bytes + offset), bytes);
    }

    bool is_near(Word32 address) const {
        return info.memory.ram.holds(address) && info.ram_offset(address) <= info.max_ram_offset;
    }

    /// A word of RAM. Unless it is_near(), this emits code that sets rax.
    x86::Mem word_at(Word32 address) const {
        const unsigned bytes = info.spec.shape.word_bytes();
        if (is_near(address)) {
            return x86::ptr(ram_register, static_cast<std::int32_t>(info.ram_offset(address)), bytes);
        }
        assembler.long_().mov(x86::rax, info.storage_of(address));
        return x86::ptr(x86::rax, 0, bytes);
    }

    bool is_data_near() const { return info.data.is_in_main_ram && is_near(info.data.base); }

    /// A word of the data range. Unless is_data_near(), this emits code that sets rax and the flags.
    x86::Mem data_word(const x86::Gpd& index) const {
        const unsigned bytes = info.spec.shape.word_bytes();
        if (is_data_near()) {
            x86::Mem word = word_at(info.data.base);
            word.setIndex(index.r64(), std::countr_zero(bytes));
            return word;
        }
        constexpr std::size_t max_short_banks = 5; // A short jump goes 127 bytes, and a bank takes up to 23.
        const asmjit::Label found = assembler.newLabel();
        const std::vector<BankMap::Bank>& banks = info.data.banks;
        for (std::size_t i = 0; i < banks.size(); ++i) {
            if (i != 0 && banks[i].origin == banks[i - 1].origin) {
                continue;
            }
            if (i != 0) {
                assembler.cmp(index, immediate(banks[i].first));
                (banks.size() - i <= max_short_banks ? assembler.short_() : assembler).jb(found);
            }
            assembler.long_().mov(x86::rax, banks[i].origin);
        }
        assembler.bind(found);
        return x86::ptr(x86::rax, index.r64(), std::countr_zero(bytes), 0, bytes);
    }

    /// Sets the carry flag if `index` is in `range`, using rax.
    void compare_with_range(const x86::Gpd& index, const IndexRange& range) const {
        assembler.lea(x86::eax, x86::ptr(index.r64(), static_cast<std::int32_t>(-range.first)));
        assembler.cmp(x86::eax, immediate(range.words));
    }

    /// An element of a host array. It is addressed from the guest's RAM if that is within 2 GiB, and
    /// otherwise through `scratch`.
    x86::Mem element(const void* array, const x86::Gpd& index, unsigned bytes,
                     const x86::Gpq& scratch) const {
        const auto distance =
            static_cast<std::int64_t>(reinterpret_cast<std::uintptr_t>(array) -
                                      reinterpret_cast<std::uintptr_t>(info.memory.ram.storage));
        const unsigned shift = std::countr_zero(bytes);
        if (distance == static_cast<std::int32_t>(distance)) {
            return x86::ptr(ram_register, index.r64(), shift, static_cast<std::int32_t>(distance), bytes);
        }
        assembler.mov(scratch, array);
        return x86::ptr(scratch, index.r64(), shift, 0, bytes);
    }

    /// The byte for a word of the data range, in an array that has one for every word.
    x86::Mem byte_for(const std::uint8_t* array, const x86::Gpd& index) const {
        return element(array + info.index(info.data.base), index, 1, x86::rax);
    }

    /// Sets a register to the clock of a timer that counts instructions; see JitState::armings.
    void load_timer_clock(const x86::Gpd& to) const {
        assembler.mov(to.r64(), counter_register);
        assembler.shr(to.r64(), budget_shift);
        if (info.output.is_io_port()) {
            assembler.add(to, slot(outputs_slot));
        }
    }

    /// The low part of a register that holds a guest word.
    x86::Gp narrow(const x86::Gpd& reg) const {
        const unsigned bits = info.spec.shape.word_bits;
        return bits == 8 ? x86::Gp(reg.r8()) : bits == 16 ? x86::Gp(reg.r16()) : x86::Gp(reg);
    }

    void load(const x86::Gpd& to, const x86::Mem& word) const {
        assembler.emit(info.spec.shape.word_bits == 32 ? x86::Inst::kIdMov : x86::Inst::kIdMovzx, to, word);
    }

    x86::Assembler& assembler;
    const TargetInfo& info;
    const EmitContext& context;
    const Dispatcher& dispatcher;
};

// These leave their code in the assembler.
Dispatcher emit_dispatcher(const Environment& env);
EmittedCode emit_region(const Environment& env, const Region& region);
EmittedCode emit_baseline(const Environment& env, const baseline::Function& function);
/// Puts in rcx the code for the guest word in eax, or Dispatcher::untranslated if there is none.
void emit_entry_lookup(const Environment& env);

} // namespace minuend::subleq::jit::x64
