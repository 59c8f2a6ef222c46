#pragma once

#include "machines/subleq/jit/cache/cache_manager.hpp"
#include "machines/subleq/jit/tiering/compile_budget.hpp"

namespace minuend::subleq::jit {

/// Removes the translations that depend on a word when that word is written. Translated code and the fast
/// loop stop before such a store, so it is always made by the CPU or from outside.
class Invalidator {
public:
    Invalidator(const TargetInfo& info, CacheManager& cache, CompileBudget& budget, Statistics& statistics)
        : info_(info), cache_(cache), budget_(budget), statistics_(statistics) {}

    /// Call it after each instruction that the CPU has run.
    void note_cpu_step(const Cpu::Instruction& done);
    /// A device or a debugger has changed a word of storage.
    void note_external_write(Address word) { invalidate(word); }

private:
    void invalidate(Address word);
    void invalidate_ahead(Address word);

    const TargetInfo& info_;
    CacheManager& cache_;
    CompileBudget& budget_;
    Statistics& statistics_;
    Address last_invalidated_ = 0;
};

} // namespace minuend::subleq::jit
