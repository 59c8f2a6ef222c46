#include "machines/subleq/jit/driver/compiler.hpp"

#include "machines/subleq/cpu/describe.hpp"
#include "machines/subleq/jit/frontend/region_builder.hpp"
#include "machines/subleq/jit/ir/ir.hpp"
#include "machines/subleq/jit/passes/passes.hpp"

#include <fmt/core.h>
#include <stdexcept>

namespace minuend::subleq::jit {

void Compiler::compile_region(Word32 pc, const std::function<bool(Word32)>& is_unpredictable) {
    constexpr unsigned max_inlined_size = 64;
    const auto is_inlinable = [&](Word32 target) {
        return info_.options.inlining && cache_.code_at(target) != nullptr &&
               cache_->translation(cache_->id_at(target)).size <= max_inlined_size;
    };
    const auto is_boundary = [&](Word32 target) {
        return cache_.code_at(target) != nullptr && !is_inlinable(target);
    };
    Region region = build_region(info_, pc, hotness_, cache_.summaries(), is_boundary, is_inlinable);
    cache_.summaries().trim();
    if (region.blocks.empty()) {
        return;
    }
    std::vector<Word32> selectable = run_passes(region, is_unpredictable);

    budget_.charge_region(region.decoded, region.walked);
    ++statistics_.regions;
    statistics_.tables += std::ranges::any_of(region.blocks, &Block::is_summary) ? 1 : 0;
    statistics_.summaries += region.summaries_derived;
    statistics_.decoded += region.decoded;
    log(region, static_cast<bool>(is_unpredictable));
    WordSet dependencies;
    for (const Word32 word : region.dependencies) {
        dependencies.add(info_.index(word));
    }
    cache_.install({.pc = region.blocks.front().pc,
                    .size = region.decoded,
                    .selectable_branches = std::move(selectable)},
                   backend_.emit_region(info_, region, cache_->emit_context()), dependencies);
}

/// Returns the branches that a recompilation could still turn into selects.
std::vector<Word32> Compiler::run_passes(Region& region,
                                         const std::function<bool(Word32)>& is_unpredictable) {
    const Options& options = info_.options;
    const auto verify_after = [&](std::string_view pass, bool is_ordered) {
        if (const auto error = options.verify ? verify(info_, region, is_ordered) : std::nullopt) {
            throw std::logic_error(
                fmt::format("invalid IR after {}: {}\n{}", pass, *error, to_text(info_, region)));
        }
    };
    // A pass that changes the edges leaves the region to be ordered again.
    const auto finish = [&](std::string_view pass, bool has_changed_edges) {
        verify_after(pass, !has_changed_edges);
        if (has_changed_edges) {
            order_blocks(region, hotness_);
            verify_after("order_blocks", true);
        }
    };
    finish("build_region", true);
    if (options.propagate) {
        finish("propagate_constants", propagate_constants(region, info_));
    }
    std::vector<Word32> selectable;
    // In bytecode, computing both sides of a branch takes longer than a misprediction.
    if (options.select && backend_.traits.is_native) {
        selectable = selectable_branches(region);
        if (is_unpredictable) {
            std::erase_if(selectable, is_unpredictable);
            const bool has_selects = select_over_branches(region, is_unpredictable);
            statistics_.selects += has_selects ? 1 : 0;
            finish("select_over_branches", has_selects);
        }
    }
    if (options.merge) {
        finish("merge_blocks", merge_blocks(region, info_));
    }
    if (options.dead_writes) {
        drop_dead_writes(region);
        finish("drop_dead_writes", false);
    }
    return selectable;
}

void Compiler::log(const Region& region, bool is_recompilation) const {
    const SubleqMachine& machine = info_.machine;
    if (info_.options.log || info_.options.dump) {
        machine.board().host->log(
            fmt::format("jit: after {}, {} {}: {} instructions, {} blocks, {} searches; {} steps walked\n{}",
                        machine.counters().instructions, is_recompilation ? "recompiled" : "translated",
                        describe_place(machine, region.blocks.front().pc), region.decoded,
                        region.blocks.size(), std::ranges::count_if(region.blocks, &Block::is_summary),
                        region.walked, info_.options.dump ? to_text(info_, region) : ""));
    }
}

bool Compiler::has_baseline() const {
    return info_.options.baseline && info_.options.fold && backend_.baseline_compiler() != nullptr &&
           baseline::supports(info_);
}

const baseline::Function& Compiler::decode_baseline(Word32 pc) {
    const auto has_code = [&](Word32 target) {
        return hotness_[target] == HotnessTable::translated && cache_.code_at(target) != nullptr;
    };
    function_.is_truncated = baseline::decode_function(info_, pc, has_code, function_.instructions);
    return function_;
}

void Compiler::compile_baseline(std::int64_t tier_up_counter) {
    baseline::lower_function(info_, function_);
    const auto size = static_cast<unsigned>(function_.instructions.size());
    budget_.charge_baseline(size);
    ++statistics_.baseline_functions;
    statistics_.baseline_decoded += size;
    cache_.install({function_.instructions.front().pc, size, true, tier_up_counter},
                   backend_.baseline_compiler()->emit_baseline(info_, function_, cache_->emit_context()),
                   function_.dependencies);
}

} // namespace minuend::subleq::jit
