#pragma once

#include "core/words.hpp"
#include "machines/subleq/jit/cache/entry_table.hpp"
#include "machines/subleq/jit/ir/ir.hpp"

#include <memory>
#include <span>

namespace minuend::subleq::jit {

/// Why translated code returned to the engine.
enum class ExitReason : std::uint32_t {
    untranslated, ///< the PC has no translation
    budget,       ///< the longest path from the PC would exceed the budget
    guard,        ///< a guard failed at the PC
};

/// The state that the engine passes to translated code, and gets back.
struct JitState {
    std::uint64_t counter = 0;   ///< see budget_shift
    std::uint32_t positives = 0; ///< how many results were positive, if TargetInfo::counts_positives
    /// The sum of the timer's clock at each arming, less its clock at each disarming. That clock is
    /// `positives` if they are counted, and otherwise the instructions left in the budget, plus `outputs` if
    /// OutputQueue::is_io_port().
    std::uint32_t armings = 0;
    std::uint32_t arming_forbidden = 0; ///< all ones if the budget does not allow for the timer, else 0
    std::uint32_t outputs = 0;          ///< how many values are in the OutputQueue
    std::uint32_t word = 0;             ///< the PC, as a word index
    ExitReason exit_reason = ExitReason::untranslated;
    const std::uint8_t* failed_baseline = nullptr; ///< an address in the baseline code whose guard failed
};

/// Where the code that is being emitted will run.
struct EmitContext {
    const std::uint8_t* arena = nullptr;
    std::uint32_t offset = 0; ///< of this code in the arena
    const EntryTable* entries = nullptr;
    const Word32* tables = nullptr;
};

/// A backend's output for one translation. Offsets are from the start of the arena.
struct EmittedCode {
    struct Entry {
        Word32 pc = 0;
        std::uint32_t offset = 0;
    };
    /// A jump out of the translation, which Backend::link() can send straight to its target's code.
    struct Jump {
        Word32 pc = 0;
        std::uint32_t offset = 0; ///< of the first byte that linking changes
        std::uint32_t linked_to = 0;
    };

    std::span<const std::uint8_t> bytes; ///< valid until the backend's next use
    std::vector<Entry> entries;
    std::vector<Jump> jumps; ///< in order of offset
};

namespace baseline {
struct Function;
}

/// The code generator of the baseline tier.
class BaselineCompiler {
public:
    virtual ~BaselineCompiler() = default;
    virtual EmittedCode emit_baseline(const TargetInfo& info, const baseline::Function& function,
                                      const EmitContext& context) = 0;
};

/// What the shared code must know of a backend.
struct BackendInfo {
    bool is_native = false;          ///< the host executes its code; bytecode is only read
    std::uint64_t scratch_bytes = 0; ///< of writable memory that it needs just below the arena
    std::uint64_t max_ram_offset =
        0; ///< the largest constant offset into the main RAM that baseline code may use
    std::uint32_t patch_bytes = 0; ///< the most that link() or unlink() changes
    HostFeatures features;
};

/// A code generator. Everything that depends on the host's instruction set is behind this interface.
class Backend {
public:
    explicit Backend(const BackendInfo& with) : traits(with) {}
    virtual ~Backend() = default;

    /// Null if it has no baseline tier.
    virtual BaselineCompiler* baseline_compiler() { return nullptr; }
    /// How many guest words it can keep in registers.
    virtual unsigned max_pins(const TargetInfo& info) const = 0;
    /// The code that enters and leaves translations, for the start of a new arena. A word with no translation
    /// has offset 0 in the entry table, so that offset must leave with ExitReason::untranslated.
    virtual std::span<const std::uint8_t> emit_dispatcher(const TargetInfo& info,
                                                          const EmitContext& context) = 0;
    virtual EmittedCode emit_region(const TargetInfo& info, const Region& region,
                                    const EmitContext& context) = 0;
    /// Runs translated code from the entry `code` until it exits.
    virtual void run(JitState& state, const std::uint8_t* code) const = 0;
    /// Points an EmittedCode::Jump at `target`. It may leave the jump as it is if that is out of range.
    virtual void link(std::uint8_t* jump, const std::uint8_t* target) const = 0;
    /// Overwrites a dead entry, so that jumps that are linked to it look `word` up in the entry table.
    virtual void unlink(std::uint8_t* entry, Word32 word) = 0;

    const BackendInfo traits;
};

std::unique_ptr<Backend> make_bytecode_backend();
/// Null in a build that has none.
std::unique_ptr<Backend> make_native_backend();

} // namespace minuend::subleq::jit
