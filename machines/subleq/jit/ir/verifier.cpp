#include "machines/subleq/jit/ir/ir.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::subleq::jit {

namespace {

class Verifier {
public:
    Verifier(const TargetInfo& info, const Region& region) : info_(info), region_(region) {}

    std::optional<std::string> run(bool is_ordered) {
        if (region_.blocks.empty()) {
            return "the region has no blocks";
        }
        if (std::ranges::any_of(region_.dependencies,
                                [&](Word32 word) { return word >= info_.end || info_.is_variable(word); })) {
            return "the region depends on a word that is a variable, or outside storage";
        }
        for (id_ = 0; id_ < region_.blocks.size(); ++id_) {
            check_values(region_.blocks[id_]);
            check_effects(region_.blocks[id_]);
            check_exit(region_.blocks[id_]);
        }
        if (is_ordered && !error_) {
            check_order();
        }
        return error_;
    }

private:
    void require(bool holds, std::string_view otherwise) {
        if (!holds && !error_) {
            error_ = fmt::format("block {}: {}", id_, otherwise);
        }
    }

    static bool has_guard(const Block& block, Guard::Kind kind, const Linear& address) {
        return std::ranges::count(block.guards, Guard{kind, address}) != 0;
    }
    static bool is_readable(const Block& block, const Linear& address) {
        return has_guard(block, Guard::Kind::readable, address) ||
               has_guard(block, Guard::Kind::writable, address);
    }

    /// Forms are compared slot by slot, so equal sums must have equal slots.
    void check_form(const Linear& form, ValueId defined) {
        require(form.count <= Linear::max_terms, "a form has too many terms");
        for (unsigned i = 0; i < Linear::max_terms; ++i) {
            const Term& term = form.slots[i];
            require(i >= form.count || term.value < defined, "a value is used before it is defined");
            require(i >= form.count ? term == Term{}
                                    : term.factor != 0 && (i == 0 || form.slots[i - 1].value < term.value),
                    "a form is not canonical");
        }
    }

    void check_values(const Block& block) {
        for (ValueId id = 0; id < block.values.size(); ++id) {
            const Value& value = block.values[id];
            for (const Linear* operand : {&value.a, &value.b, &value.c}) {
                check_form(*operand, id);
            }
            require(value.kind != Value::Kind::input || info_.is_ram(value.number), "an input is not in RAM");
            require(value.kind != Value::Kind::load || is_readable(block, value.a), "a load has no guard");
            require(value.kind != Value::Kind::table_load || value.number < region_.table_entries,
                    "a table load starts outside the table");
        }
        block.for_each_form([&](const Linear& form) { check_form(form, block.values.size()); });
    }

    void check_effects(const Block& block) {
        for (const Write& write : block.writes) {
            require(info_.is_ram(write.word) && info_.is_aligned(write.word) && info_.is_variable(write.word),
                    "a written word is not a variable");
            require(block.write_to(write.word) == &write, "a word is written twice");
            require(write.word != info_.vector || block.arming.has_value(),
                    "the timer's vector is written without arming");
        }
        for (const Store& store : block.stores) {
            require(has_guard(block, Guard::Kind::writable, store.address), "a store has no guard");
        }
        for (const Guard& guard : block.guards) {
            require(guard.kind != Guard::Kind::avoids || is_readable(block, guard.value),
                    "an alias check has no range check");
        }
        require(info_.counts_positives ||
                    (block.positive_counts.empty() && block.known_positives == Linear{}),
                "positive results are counted for no timer");
        require(!block.cost.is_constant() || block.cost.constant <= std::uint64_t{block.instructions}
                                                                        << budget_shift,
                "the cost is for more instructions than the block has");
    }

    void check_exit(const Block& block) {
        // A summary ends only at addresses that were checked when it was derived.
        require(!block.exit.computed || block.is_summary ||
                    has_guard(block, Guard::Kind::jumpable, *block.exit.computed),
                "a computed jump has no guard");
        block.for_each_edge([&](const Edge& edge) {
            require(edge.block == outside ||
                        (edge.block < region_.blocks.size() && region_.blocks[edge.block].pc == edge.pc),
                    "an edge does not lead to a block at its address");
        });
    }

    /// Every path must reach the next budget check within the length that the last one allowed for.
    void check_order() {
        std::vector<std::optional<unsigned>> allowed(region_.blocks.size());
        for (id_ = 0; id_ < region_.blocks.size(); ++id_) {
            const Block& block = region_.blocks[id_];
            require(block.is_entry() || allowed[id_].has_value(), "it cannot be reached from an entry");
            const unsigned length = block.is_entry() ? block.longest_path : allowed[id_].value_or(0);
            require(block.instructions <= length, "a path is longer than its entry allows");
            block.for_each_edge([&](const Edge& edge) {
                if (edge.block != outside) {
                    require(edge.block > id_ || region_.blocks[edge.block].is_entry(),
                            "a loop has no budget check");
                    allowed[edge.block] =
                        std::min(allowed[edge.block].value_or(length), length - block.instructions);
                }
            });
        }
    }

    const TargetInfo& info_;
    const Region& region_;
    BlockId id_ = 0;
    std::optional<std::string> error_;
};

} // namespace

std::optional<std::string> verify(const TargetInfo& info, const Region& region, bool is_ordered) {
    return Verifier(info, region).run(is_ordered);
}

} // namespace minuend::subleq::jit
