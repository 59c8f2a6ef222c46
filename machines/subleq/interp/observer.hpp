#pragma once

#include "core/words.hpp"
#include "machines/subleq/cpu/cpu.hpp"

namespace minuend::subleq {

/// An instruction that is about to store.
struct Subtraction {
    Address pc = 0;
    Address source = 0;
    Address target = 0;
    bool source_is_direct = true;
    bool target_is_direct = true;
    const std::uint8_t* source_storage = nullptr;
    const std::uint8_t* target_storage = nullptr;
    unsigned word_bytes = 0;

    // These load on demand, because few observers need them and the loop has no spare registers.
    Word old() const { return load_word(target_storage, word_bytes); }
    bool changes() const { return load_word(source_storage, word_bytes) != 0; }
};

/// An observer is told what the interpreter does, and can end its loop. This one does nothing; others derive
/// from it.
struct NoObserver {
    /// Called before each store. If it returns false, the loop ends before the instruction.
    static bool before_store(const Subtraction& /*step*/, unsigned /*stride*/) { return true; }
    /// Called after each instruction that could have branched; the loop ends if it returns false.
    static bool after_branch(Address /*from*/, Address /*to*/, unsigned /*stride*/) { return true; }
    /// Called after each instruction that ran on the CPU instead of the loop.
    static void after_cpu_step(const Cpu::Instruction& /*done*/) {}
    /// If true, interpret() returns.
    static bool is_done() { return false; }
};

} // namespace minuend::subleq
