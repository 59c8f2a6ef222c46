#include "machines/subleq/jit/ir/ir.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::subleq::jit {

namespace {

class BlockPrinter {
public:
    BlockPrinter(const TargetInfo& info, const Block& block, std::string& out)
        : info_(info), block_(block), out_(out) {}

    void print(BlockId id) {
        out_ += fmt::format(
            "block {} at {}{}:\n", id, place(block_.pc),
            block_.is_entry() ? fmt::format(", entry for {} instructions", block_.longest_path) : "");
        const std::vector<bool> used = block_.used_values();
        for (ValueId value = 0; value < used.size(); ++value) {
            if (used[value] && block_.values[value].kind != Value::Kind::input) {
                line("v{} = {}", value, text(block_.values[value]));
            }
        }
        for (const Guard& guard : block_.guards) {
            line("guard {}", text(guard));
        }
        if (block_.arming) {
            line("arming {}", text(*block_.arming));
        }
        for (const Write& write : block_.writes) {
            line("{} = {}", word(write.word), text(write.value));
        }
        for (const Store& store : block_.stores) {
            line("store({}) = {}", text(store.address), text(store.value));
        }
        for (const Linear& output : block_.outputs) {
            line("output {}", text(output));
        }
        print_counts();
        print_exit(block_.exit);
    }

private:
    template <typename... Arguments>
    void line(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
        out_ += "    " + fmt::format(format, std::forward<Arguments>(arguments)...) + '\n';
    }

    /// The symbol at an address, or else the number.
    std::string place(Word32 address) const {
        const Symbol* symbol = info_.machine.program().symbols.nearest(address);
        return symbol != nullptr && symbol->address == address ? symbol->name : fmt::format("{:#x}", address);
    }

    std::string word(Word32 address) const {
        const std::string name = place(address);
        return name.starts_with("0x") ? '[' + name + ']' : name;
    }

    std::string text(const Linear& form) const {
        std::string sum;
        const auto add = [&](Word32 factor, const std::string& name) {
            const bool is_negative = static_cast<std::int32_t>(factor) < 0;
            const Word32 size = is_negative ? -factor : factor;
            const std::string number = size < 0x1000 ? std::to_string(size) : fmt::format("{:#x}", size);
            sum += sum.empty() ? (is_negative ? "-" : "") : (is_negative ? " - " : " + ");
            sum += name.empty() ? number : size == 1 ? name : number + '*' + name;
        };
        auto terms = form.slots; // Added terms are printed before subtracted ones.
        std::stable_partition(terms.begin(), terms.end(),
                              [](const Term& term) { return static_cast<std::int32_t>(term.factor) >= 0; });
        for (const auto [id, factor] : terms) {
            const bool is_input = id < block_.values.size() && block_.values[id].kind == Value::Kind::input;
            if (factor != 0) {
                add(factor, is_input ? word(block_.values[id].number) : fmt::format("v{}", id));
            }
        }
        if (form.constant != 0 || sum.empty()) {
            add(form.constant, "");
        }
        return sum;
    }

    std::string text(const Value& value) const {
        std::string a = text(value.a);
        switch (value.kind) {
        case Value::Kind::load: return fmt::format("load({})", a);
        case Value::Kind::at_most:
            return value.number == 0 ? fmt::format("is_zero({})", a)
                                     : fmt::format("at_most({}, {:#x})", a, value.number);
        case Value::Kind::select: return fmt::format("{} <= 0 ? {} : {}", a, text(value.b), text(value.c));
        case Value::Kind::bits: return fmt::format("({}) >> {} & {:#x}", a, value.number, value.b.constant);
        case Value::Kind::table_load:
            return fmt::format("table[{}{}]", text(value.a.plus(value.number)),
                               value.b == Linear{} ? "" : " + " + text(value.b));
        case Value::Kind::bitwise_and: return fmt::format("({}) & ({})", a, text(value.b));
        case Value::Kind::popcount: return fmt::format("popcount({})", a);
        case Value::Kind::product: return fmt::format("({}) * ({})", a, text(value.b));
        default: return a;
        }
    }

    std::string text(const Guard& guard) const {
        const std::string value = text(guard.value);
        switch (guard.kind) {
        case Guard::Kind::readable: return fmt::format("readable({})", value);
        case Guard::Kind::writable: return fmt::format("writable({})", value);
        case Guard::Kind::jumpable: return fmt::format("jumpable({})", value);
        case Guard::Kind::avoids: return fmt::format("{} != {:#x}", value, guard.number);
        case Guard::Kind::equals: return fmt::format("{} == {:#x}", value, guard.number);
        default: return fmt::format("may_arm({})", value);
        }
    }

    std::string text(const Edge& edge) const {
        return edge.block == outside ? "exit to " + place(edge.pc) : fmt::format("goto block {}", edge.block);
    }

    void print_counts() {
        for (const PositiveCount& count : block_.positive_counts) {
            line("positives += {} if {} > 0", static_cast<std::int32_t>(count.weight), text(count.value));
        }
        if (block_.known_positives != Linear{}) {
            line("positives += {}", text(block_.known_positives));
        }
        if (!block_.cost.is_constant()) {
            line("counter -= {}", text(block_.cost));
        } else if (const std::uint64_t cost = block_.cost.constant; cost != 0) {
            const std::uint64_t instructions = (cost + low_bits(budget_shift)) >> budget_shift;
            line("count {} instructions, {} clocks", instructions,
                 instructions * base_clocks + (instructions << budget_shift) - cost);
        }
    }

    void print_exit(const Exit& exit) {
        const std::string taken =
            exit.computed ? fmt::format("exit to ({})", text(*exit.computed)) : text(exit.taken);
        if (exit.test == Exit::Test::none) {
            line("{}{}", taken, block_.returns_to ? ", returning to " + place(*block_.returns_to) : "");
        } else {
            line("if {} {} {} else {}", text(exit.tested),
                 exit.test == Exit::Test::below ? fmt::format("below {:#x}", exit.bound) : "<= 0", taken,
                 text(exit.untaken));
        }
    }

    const TargetInfo& info_;
    const Block& block_;
    std::string& out_;
};

} // namespace

std::string to_text(const TargetInfo& info, const Region& region) {
    std::string out;
    for (BlockId id = 0; id < region.blocks.size(); ++id) {
        BlockPrinter(info, region.blocks[id], out).print(id);
    }
    return out;
}

} // namespace minuend::subleq::jit
