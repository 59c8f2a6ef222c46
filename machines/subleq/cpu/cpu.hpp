#pragma once

#include "core/machine.hpp"
#include "machines/subleq/cpu/access_map.hpp"
#include "machines/subleq/cpu/interrupts.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <string>

namespace minuend::subleq {

/// The CPU's state between two instructions.
struct Registers {
    Address pc = 0;
    bool halted = false;
    Word exit_value = 0;
};

/// The definition of a SUBLEQ machine, one bus transfer at a time. An instruction goes through:
///
///     fetch      each operand word, in memory order
///     pointer    for each indirect operand, in memory order
///     source, target, write
///     fetch, pointer    for a late branch operand, and for a branch pointer
///     write, pointer    on an interrupt: the saved PC, then the handler's address
///
/// All checks come before the first data transfer. So a fault, or missing input, leaves the machine and its
/// cycle count as they were before the instruction.
class Cpu {
public:
    /// One transfer, or why there was none.
    struct Tick {
        std::optional<Stop> stop; ///< if set, the transfer was not made
        Transfer transfer;
        unsigned clocks = 0;
        bool retired = false; ///< it was the last of its instruction, an interrupt entry included
    };

    /// The instruction in flight, or else the last one.
    struct Instruction {
        enum class Form : std::uint8_t { subtract, input, output, exit };

        Address pc = 0;
        Form form = Form::subtract;
        std::array<Word, Spec::max_operands> words{};
        std::array<Address, Spec::max_operands> addresses{}; ///< with pointers followed
        Word source_value = 0;
        Word result = 0;
        bool taken = false;
        bool interrupted = false;
    };

    Cpu(const Spec& spec, Board& board);

    /// Call it whenever the bus has been laid out.
    void connect();

    Tick tick();
    /// Ticks to the end of an instruction. Empty if it retired, even if the machine then halted.
    std::optional<Stop> step();
    /// The same result, for the fast engines: an instruction with plain operands is run without tick().
    std::optional<Stop> quick_step();

    Registers& registers() { return registers_; }
    const Registers& registers() const { return registers_; }
    /// Moves to the next instruction, and halts there if the halt rule says so.
    void go_to(Address pc);
    bool has_halt_boundary() const { return spec_.halt_pc_from || spec_.halts_off_end; }
    /// The lowest PC at which go_to() halts; `unlimited` if there is none.
    Address halt_boundary() const { return halt_boundary_; }
    /// The lowest PC that a fast loop may not run: it halts, or the next PC would overflow 64 bits.
    Address loop_boundary() const { return std::min(halt_boundary_, 0 - spec_.length()); }
    /// The addresses up to the end of storage, or `unlimited` if that is 2^64.
    Address memory_length() const { return memory_length_; }
    /// The highest data address that is not reduced modulo the length of memory.
    Address last_unwrapped() const { return last_unwrapped_; }

    bool between_instructions() const { return phase_ == Phase::fetch && operand_ == 0; }
    const Instruction& instruction() const { return instruction_; }
    /// Why the last Stop::fault happened.
    const std::string& fault_cause() const { return fault_cause_; }
    InterruptController& interrupts() { return interrupts_; }
    const InterruptController& interrupts() const { return interrupts_; }
    /// Kept only under `count_accesses`.
    AccessMap& accesses() { return accesses_; }
    const AccessMap& accesses() const { return accesses_; }

    void serialize(Archive& archive);

private:
    enum class Phase : std::uint8_t {
        fetch,
        pointer,
        source,
        target,
        write,
        late_fetch,
        branch_pointer,
        save_pc,
        vector,
    };

    // cpu.cpp: the sequence of transfers
    Transfer next_transfer() const;
    void accept(Word data);
    void seek_fetch(unsigned from);
    void seek_pointer(unsigned from);
    void after_store();
    void resolve_branch();
    void retire(Address next);
    bool shares_source(unsigned operand) const;
    void serialize_in_flight(Archive& archive);
    bool has_used_halting_device() const;

    // cpu_addressing.cpp: from operand words to addresses, and what makes one unusable
    Address locate(unsigned operand, Word value) const;
    Address wrapped(Address address) const;
    void classify();
    std::optional<Stop> check(const Transfer& transfer);
    std::optional<Stop> check_operands();
    static std::optional<Stop> stop_for(Readiness readiness);
    Stop fault(std::string cause);
    void note_accesses();

    // cpu_quick_step.cpp
    template <typename GuestWord>
    std::optional<Stop> quick_step_with();

    Spec spec_;
    bool is_classic_ = spec_.is_classic();
    Board& board_;
    InterruptController interrupts_;
    Address memory_length_ = 0;
    Address last_unwrapped_ = unlimited;
    Address halt_boundary_ = unlimited;

    Registers registers_;
    AccessMap accesses_;
    std::string fault_cause_;

    Phase phase_ = Phase::fetch;
    bool checked_ = false;
    Instruction instruction_;
    /// Apart from `phase_`, or the compiler reads both with one load, which must wait for their stores.
    unsigned operand_ = 0;
    std::array<Word, Spec::max_operands> values_{}; ///< each operand's word, or what its pointer holds
    Address next_pc_ = 0;
    std::uint64_t cycles_at_start_ = 0;
};

} // namespace minuend::subleq
