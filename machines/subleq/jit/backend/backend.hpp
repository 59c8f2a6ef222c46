#pragma once

#include "core/words.hpp"
#include "machines/subleq/jit/cache/entry_table.hpp"
#include "machines/subleq/jit/ir/ir.hpp"

#include <memory>
#include <span>

namespace minuend::subleq::jit {

/// What passes between the engine and native code.
struct Frame {
    enum class Reason : std::uint32_t {
        untranslated, ///< there is no code for `word`
        budget,       ///< too little is left for the longest path from `word`
        guard,        ///< the block at `word` could not go ahead
    };

    std::uint64_t counter = 0; ///< see count_shift
    std::uint32_t positives = 0;
    /// The sum, over each time that the timer was armed (+) or disarmed (-), of its clock at that moment:
    /// `positives`, or else the instructions left.
    std::uint32_t armings = 0;
    std::uint32_t arming_barred = 0; ///< all ones, or 0
    std::uint32_t word = 0;          ///< the PC, as a word index
    Reason reason = Reason::untranslated;
    const std::uint8_t* failed_draft = nullptr; ///< somewhere in the draft, if the guard was one's
};

/// Where native code is to run, and what it jumps through.
struct Site {
    const std::uint8_t* arena = nullptr;
    std::uint32_t offset = 0; ///< of this code in the arena
    const EntryTable* entries = nullptr;
};

/// Offsets are from the start of the arena.
struct NativeCode {
    struct Entry {
        Cell pc = 0;
        std::uint32_t offset = 0;
    };
    struct Jump {
        Cell pc = 0;
        std::uint32_t end = 0; ///< just past a jump out of the region, which can be aimed at other code
        bool is_call = false;
        std::uint32_t aimed_at = 0;
    };

    std::span<const std::uint8_t> bytes; ///< valid until the backend's next use
    std::vector<Entry> entries;
    std::vector<Jump> jumps;
};

namespace draft {
struct Draft;
}

/// A backend that has a use for drafts. Bytecode has none, as it would run no faster than the plain loop.
class Drafter {
public:
    virtual ~Drafter() = default;
    virtual NativeCode emit_draft(const Guest& guest, const draft::Draft& draft, const Site& site) = 0;
};

/// All that depends on the host's instruction set.
class Backend {
public:
    /// Bytes that withdraw() changes, at most.
    static constexpr std::size_t patch_bytes = 32;

    virtual ~Backend() = default;

    /// Whether its code is for the host to execute, and not just to read.
    virtual bool is_native() const = 0;
    /// Writable memory that it wants just below the arena; whole pages.
    virtual std::uint64_t scratch_bytes() const { return 0; }
    virtual Drafter* drafter() { return nullptr; }
    virtual unsigned max_pins(const Guest& guest) const = 0;
    /// The code that enters and leaves, for the start of a new arena. An entry of 0 leads there.
    virtual std::span<const std::uint8_t> emit_gateway(const Guest& guest, const Site& site) = 0;
    virtual NativeCode emit_region(const Guest& guest, const Region& region, const Site& site) = 0;
    virtual void run(Frame& frame, const std::uint8_t* code) const = 0;
    /// Makes an entry look up the code for its guest word afresh.
    virtual void withdraw(std::uint8_t* entry, Cell word) = 0;
};

/// A jump ends in a 32-bit distance from its own end.
inline void aim_jump(std::uint8_t* end, const std::uint8_t* target) {
    store_cell<std::uint32_t>(end - 4, static_cast<Word>(target - end));
}

std::unique_ptr<Backend> make_bytecode_backend();
/// Null in a build that has none.
std::unique_ptr<Backend> make_native_backend();

} // namespace minuend::subleq::jit
