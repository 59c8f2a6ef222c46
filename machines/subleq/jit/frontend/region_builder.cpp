#include "machines/subleq/jit/frontend/region_builder.hpp"

#include "machines/subleq/jit/frontend/block_builder.hpp"

#include <deque>
#include <map>
#include <unordered_map>

namespace minuend::subleq::jit {

namespace {

constexpr unsigned max_speculative_instructions = 600;
/// After this much work on summaries, further searches are left for regions of their own, if they get hot.
constexpr unsigned max_walked = 25'000;
constexpr unsigned max_speculative_walked = 12'000;
/// A summary counts as this many instructions toward a region's size.
constexpr unsigned summary_size = 10;

/// An address that is waiting for a block.
struct Target {
    Word32 pc = 0;
    /// Inside an inlined routine, the address that it returns to, and otherwise 0. Each call gets its own
    /// blocks.
    Word32 caller = 0;
    Hints hints;
    BlockId from = outside; ///< the block with an edge to it
    bool has_run = true;

    std::uint64_t key() const { return std::uint64_t{caller} << 32 | pc; }
};

class RegionBuilder {
public:
    RegionBuilder(const TargetInfo& info, const HotnessTable& hotness, SummaryCache& summaries,
                  const std::function<bool(Word32)>& is_boundary,
                  const std::function<bool(Word32)>& is_inlinable)
        : info_(info), hotness_(hotness), summaries_(summaries), is_boundary_(is_boundary),
          is_inlinable_(is_inlinable) {}

    Region build(Word32 entry);

private:
    struct Visited {
        BlockId block = outside;
        bool starts_search = false;
    };

    void visit_next(std::deque<Target>& queue);
    Visited visit(const Target& target);
    BlockId add_search(Target root);
    BlockId add_fallback(const SearchSummary& summary, Target root);
    BlockId add(Block block, const Target& target);
    void queue_successors(BlockId id, Target next);
    void enqueue(Target target, bool is_next = false);
    Block block_from(const Target& target, std::optional<Word32> before = std::nullopt);
    bool is_boundary(Word32 pc, Word32 caller) const { return caller == 0 && is_boundary_(pc); }

    const TargetInfo& info_;
    const HotnessTable& hotness_;
    SummaryCache& summaries_;
    const std::function<bool(Word32)>& is_boundary_;
    const std::function<bool(Word32)>& is_inlinable_;
    // A region must fit a small cache, or it would be compiled and flushed for ever.
    const std::uint64_t max_instructions_ = std::min<std::uint64_t>(4000, info_.options.cache_bytes / 256);
    Word32 entry_ = 0;
    Region region_;
    std::unordered_map<std::uint64_t, Visited> visited_;
    std::map<std::pair<const SearchSummary*, Word32>, BlockId> searches_; ///< by summary and caller
    std::vector<Word32> callers_;                                         ///< of each block
    std::vector<Word32> returns_;
    std::deque<Target> executed_;
    std::deque<Target> speculative_;
};

Region RegionBuilder::build(Word32 entry) {
    entry_ = entry;
    region_.blocks.reserve(32);
    region_.dependencies.reserve(1024);
    executed_.push_back({.pc = entry, .hints = Hints::at_entry(info_, entry)});
    while (!executed_.empty() && region_.decoded < max_instructions_) {
        visit_next(executed_);
    }
    const auto limit =
        std::min<std::uint64_t>(region_.decoded + max_speculative_instructions, max_instructions_);
    while (info_.options.speculate && !speculative_.empty() && region_.decoded < limit) {
        visit_next(speculative_);
    }
    const auto block_at = [&](const Target& target) {
        const auto found = visited_.find(target.key());
        return found == visited_.end() ? outside : found->second.block;
    };
    for (BlockId id = 0; id < region_.blocks.size(); ++id) {
        region_.blocks[id].for_each_edge([&](Edge& edge) {
            const Word32 caller = edge.pc == callers_[id] ? 0 : callers_[id];
            edge.block = edge.block != outside ? edge.block : block_at({edge.pc, caller});
        });
    }
    for (const Word32 pc : returns_) {
        if (const BlockId id = block_at({pc}); id != outside) {
            region_.blocks[id].longest_path = 1; // Makes it an entry; order_blocks() sets the length.
        }
    }
    region_.table_entries = summaries_.tables().size();
    return std::move(region_);
}

void RegionBuilder::visit_next(std::deque<Target>& queue) {
    Target target = std::move(queue.front());
    queue.pop_front();
    const auto [found, is_new] = visited_.try_emplace(target.key());
    Visited& visited = found->second;
    visited = is_new ? visit(target) : visited;
    // Another path into a search may need another summary.
    const BlockId other =
        !is_new && visited.starts_search && target.from != outside ? add_search(target) : outside;
    const BlockId id = other != outside ? other : visited.block;
    if (target.from != outside) {
        region_.blocks[target.from].for_each_edge(
            [&](Edge& edge) { edge.block = edge.pc == target.pc ? id : edge.block; });
    }
}

Block RegionBuilder::block_from(const Target& target, std::optional<Word32> before) {
    const auto ends_at = [&](Word32 pc) { return pc == entry_ || is_boundary(pc, target.caller); };
    return build_block(info_, target.pc, {.before = before, .at_jump_to = ends_at}, region_.dependencies);
}

RegionBuilder::Visited RegionBuilder::visit(const Target& target) {
    if (target.pc != entry_ && is_boundary(target.pc, target.caller)) {
        return {};
    }
    const std::size_t dependencies = region_.dependencies.size();
    Block block = block_from(target);
    if (block.instructions == 0 || (!target.has_run && !block.is_pure() && !block.returns())) {
        region_.dependencies.resize(dependencies);
        return {};
    }
    const Word32 root = block.exit.branch_pc;
    if (!info_.options.tables || block.exit.test != Exit::Test::not_positive || block.exit.computed ||
        !block.exit.tested_word || !may_start_search(info_, root)) {
        return {add(std::move(block), target)};
    }
    if (region_.walked > (target.has_run ? max_walked : max_speculative_walked) &&
        !summaries_.has_tried(root)) {
        region_.dependencies.resize(dependencies);
        return {};
    }
    if (root == target.pc) {
        const BlockId search = add_search(target);
        return {search != outside ? search : add(std::move(block), target), search != outside};
    }
    // The block is cut before its branch. Its place is taken first, since block 0 must be the entry.
    const auto id = static_cast<BlockId>(region_.blocks.size());
    Block before = block_from(target, root);
    Target at_root = target;
    at_root.pc = root;
    at_root.hints.apply(before);
    region_.blocks.emplace_back();
    callers_.push_back(target.caller);
    before.exit.taken.block = before.exit.taken.pc == root && before.exit.test == Exit::Test::none
                                  ? add_search(std::move(at_root))
                                  : outside;
    if (before.exit.taken.block == outside) {
        region_.blocks.pop_back();
        callers_.pop_back();
        return {add(std::move(block), target)};
    }
    region_.decoded += before.instructions;
    region_.blocks[id] = std::move(before);
    return {id};
}

/// Adds a search's summary and its checks. Returns the first of those, or `outside` if there is no summary.
BlockId RegionBuilder::add_search(Target root) {
    const SearchSummary* summary = summaries_.find(root.pc, root.hints, region_);
    if (summary == nullptr) {
        return outside;
    }
    const auto first = static_cast<BlockId>(region_.blocks.size());
    const auto [found, is_new] = searches_.try_emplace({summary, root.caller}, first);
    if (!is_new) {
        return found->second;
    }
    const auto add_test = [&](const Block& test, std::size_t if_false) {
        Exit& exit = region_.blocks.emplace_back(test).exit;
        exit.taken = {root.pc, static_cast<BlockId>(region_.blocks.size())};
        exit.untaken = {root.pc, static_cast<BlockId>(if_false)};
        callers_.push_back(root.caller);
    };
    for (const Block& check : summary->checks) {
        add_test(check, outside);
    }
    if (summary->range_test) {
        add_test(*summary->range_test, region_.blocks.size() + summary->cases.size());
    }
    for (const Block& each : summary->cases) {
        add(each, root);
    }
    const BlockId otherwise = summary->checks.empty() ? outside : add_fallback(*summary, root);
    for (std::size_t i = 0; i < summary->checks.size(); ++i) {
        region_.blocks[first + i].exit.untaken.block = otherwise;
    }
    return first;
}

/// Adds what runs when a summary's check fails: the search's first branch as it stands.
BlockId RegionBuilder::add_fallback(const SearchSummary& summary, Target root) {
    // A sum that the search fills up to bit 30 may start with a copied sign, which needs another summary.
    if (summary.unsigned_sum && !root.hints.of(*summary.unsigned_sum).is_constant()) {
        root.hints.set(*summary.unsigned_sum, {.constant = Word32{1} << 31});
        if (const BlockId other = add_search(root); other != outside) {
            return other;
        }
    }
    region_.blocks.push_back(block_from(root));
    callers_.push_back(root.caller);
    return static_cast<BlockId>(region_.blocks.size() - 1);
}

BlockId RegionBuilder::add(Block block, const Target& target) {
    const auto id = static_cast<BlockId>(region_.blocks.size());
    region_.decoded += block.is_summary ? summary_size : block.instructions;
    Target next = target;
    next.from = id;
    // Such a constant may hold only in a loop's first turn. An inlined routine has just one way in.
    if (target.caller == 0) {
        next.hints.forget_constants_but_zero();
    }
    next.hints.apply(block);
    if (target.caller != 0 && block.exit.computed && block.exit.test == Exit::Test::none &&
        !block.returns_to) {
        block.exit = Exit::predicted(*block.exit.computed, target.caller);
    }
    region_.blocks.push_back(std::move(block));
    callers_.push_back(target.caller);
    queue_successors(id, std::move(next));
    return id;
}

void RegionBuilder::enqueue(Target target, bool is_next) {
    std::deque<Target>& queue = target.has_run ? executed_ : speculative_;
    queue.insert(is_next ? queue.begin() : queue.end(), std::move(target));
}

void RegionBuilder::queue_successors(BlockId id, Target next) {
    const Block& block = region_.blocks[id];
    const auto is_seen = [&](Word32 pc) { return hotness_[pc] >= HotnessTable::seen; };
    if (block.returns_to) {
        const bool is_inlined = next.has_run && next.caller == 0 && !block.exit.computed &&
                                block.exit.test == Exit::Test::none && is_inlinable_(block.exit.taken.pc);
        if (next.has_run && (is_inlined || is_seen(*block.returns_to))) {
            returns_.push_back(*block.returns_to);
            enqueue({.pc = *block.returns_to, .hints = Hints::at_entry(info_, *block.returns_to)});
        }
        if (is_inlined) {
            Hints arguments;
            arguments.apply(block);
            return enqueue({block.exit.taken.pc, *block.returns_to, std::move(arguments), id}, true);
        }
        if (block.exit.test == Exit::Test::none) {
            return;
        }
    }
    // The inside of a summary is not interpreted, so its counters say nothing of what follows it.
    const bool is_sure = block.exit.test == Exit::Test::none || block.is_summary || next.caller != 0;
    block.for_each_edge([&](const Edge& edge) {
        if (edge.pc != next.caller || next.caller == 0) {
            Target target = next;
            target.pc = edge.pc;
            target.has_run = next.has_run && (is_sure || is_seen(edge.pc));
            enqueue(std::move(target), is_sure);
        }
    });
}

} // namespace

Region build_region(const TargetInfo& info, Word32 pc, const HotnessTable& hotness, SummaryCache& summaries,
                    const std::function<bool(Word32)>& is_boundary,
                    const std::function<bool(Word32)>& is_inlinable) {
    return RegionBuilder(info, hotness, summaries, is_boundary, is_inlinable).build(pc);
}

} // namespace minuend::subleq::jit
