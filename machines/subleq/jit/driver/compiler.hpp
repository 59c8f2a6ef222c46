#pragma once

#include "machines/subleq/jit/baseline/function.hpp"
#include "machines/subleq/jit/cache/cache_manager.hpp"
#include "machines/subleq/jit/tiering/compile_budget.hpp"

namespace minuend::subleq::jit {

/// The compile driver: takes guest code through a tier's front end, passes and backend, installs the result
/// in the cache, which must be open, and charges the work to the compile budget.
class Compiler {
public:
    Compiler(const TargetInfo& info, Backend& backend, const HotnessTable& hotness, CacheManager& cache,
             CompileBudget& budget, Statistics& statistics)
        : info_(info), backend_(backend), hotness_(hotness), cache_(cache), budget_(budget),
          statistics_(statistics) {}

    /// Compiles a region, unless the instruction at `pc` needs the CPU. A recompilation passes
    /// `is_unpredictable`, and the branches for which that holds become selects.
    void compile_region(Word32 pc, const std::function<bool(Word32)>& is_unpredictable = {});

    /// Whether the options, the machine and the backend allow the baseline tier.
    bool has_baseline() const;
    /// The first half of a baseline compilation. The result is valid until the next call.
    const baseline::Function& decode_baseline(Word32 pc);
    /// Compiles the function that was last decoded.
    void compile_baseline(std::int64_t tier_up_counter);

private:
    std::vector<Word32> run_passes(Region& region, const std::function<bool(Word32)>& is_unpredictable);
    void log(const Region& region, bool is_recompilation) const;

    const TargetInfo& info_;
    Backend& backend_;
    const HotnessTable& hotness_;
    CacheManager& cache_;
    CompileBudget& budget_;
    Statistics& statistics_;
    baseline::Function function_; ///< reused, to keep its storage
};

} // namespace minuend::subleq::jit
