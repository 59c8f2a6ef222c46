#include "machines/subleq/jit/baseline/outline.hpp"

#include "core/words.hpp"

#include <algorithm>

namespace minuend::subleq::jit::draft {

namespace {

/// Past this many an outline ends as soon as no branch leads further, and at twice as many in any case.
constexpr std::size_t ample_steps = 1000;
/// A jump that goes further ahead is taken to leave the function.
constexpr Cell max_leap = 16 << 10;

class OutlineReader {
public:
    OutlineReader(const Guest& guest, const std::function<bool(Cell)>& has_code, std::vector<Step>& steps)
        : guest_(guest), spec_(guest.spec), has_code_(has_code), steps_(steps),
          ram_end_(static_cast<Cell>(std::min<Address>(guest.memory.ram.size, INT32_MAX))),
          code_end_(static_cast<Cell>(
              std::min<Address>(ram_end_ - instruction_bytes, guest.machine.cpu().halt_boundary()))) {}

    bool read(Cell entry) {
        for (ahead_ = {entry}; !ahead_.empty();) {
            const Cell pc = ahead_.back();
            ahead_.pop_back();
            if (steps_.empty() || pc >= steps_.back().next_pc()) {
                read_run(pc);
            }
        }
        return is_cut_short_;
    }

private:
    Cell word_at(Cell address) const { return load_cell<Cell>(guest_.memory.ram.storage + address); }

    bool is_usable(Cell operand) const {
        const Cell word = spec_.is_indirect(operand) ? operand - 1 : operand;
        return word % word_bytes == 0 && word < ram_end_ && !guest_.memory.snooped.holds(word) &&
               (word != guest_.vector || word < guest_.register_end);
    }

    bool is_usable_branch(Cell operand) const {
        return spec_.is_indirect(operand)
                   ? is_usable(operand)
                   : operand % word_bytes == 0 && (operand != 0 || !spec_.halts_on_zero_branch);
    }

    bool may_write(const Step& step) const {
        if (spec_.is_indirect(step.target) || guest_.is_variable(step.target) ||
            (step.source == step.target && word_at(step.target) == 0)) {
            return true;
        }
        std::uint8_t& marks = guest_.marks_of(step.target);
        if ((marks & mark::relied) != 0 || guest_.is_variable(step.pc + spec_.target * word_bytes)) {
            return false;
        }
        marks |= mark::variable;
        return true;
    }

    /// A call is a jump that follows the loading of an address just past itself.
    Cell return_address(const Step& jump) const {
        constexpr std::size_t lookback = 4;
        for (std::size_t back = 1; back <= std::min(steps_.size() - 1, lookback); ++back) {
            const Step& before = steps_[steps_.size() - 1 - back];
            if (before.branches() || before.pc != jump.pc - back * instruction_bytes) {
                break;
            }
            if (!spec_.is_indirect(before.source) && !guest_.is_variable(before.source)) {
                const Cell address = -word_at(before.source);
                if (guest_.is_return_address(address, jump.next_pc(), jump.branch)) {
                    return address;
                }
            }
        }
        return 0;
    }

    void expect(const Step& from, Cell pc) {
        if (pc > from.pc && pc - from.pc <= max_leap && !has_code_(pc)) {
            ahead_.insert(std::upper_bound(ahead_.begin(), ahead_.end(), pc, std::greater()), pc);
        }
    }

    bool ends_before(Cell pc) {
        if (steps_.size() >= ample_steps &&
            (steps_.size() == 2 * ample_steps || ahead_.empty() || ahead_.front() <= pc)) {
            is_cut_short_ = is_cut_short_ || (steps_.back().falls_through() && steps_.back().next_pc() == pc);
            ahead_.clear();
            return true;
        }
        return (guest_.marks_of(pc) & mark::relied) != 0 && has_code_(pc);
    }

    void read_run(Cell pc) {
        for (; pc < code_end_ && !ends_before(pc); pc += instruction_bytes) {
            Step& step = steps_.emplace_back();
            step.pc = pc;
            step.source = word_at(pc + spec_.source * word_bytes);
            step.target = word_at(pc + spec_.target * word_bytes);
            step.branch = word_at(pc + spec_.branch * word_bytes);
            if (!is_usable(step.source) || !is_usable(step.target) ||
                (step.branches() && !is_usable_branch(step.branch)) || !may_write(step)) {
                return steps_.pop_back();
            }
            step.returns_to = step.falls_through() ? 0 : return_address(step);
            if (step.returns_to != 0) {
                expect(step, step.returns_to);
            } else if (step.branches() && !spec_.is_indirect(step.branch)) {
                expect(step, step.branch);
            }
            if (!step.falls_through()) {
                return;
            }
        }
    }

    const Guest& guest_;
    const Spec& spec_;
    const std::function<bool(Cell)>& has_code_;
    std::vector<Step>& steps_;
    Cell ram_end_;
    Cell code_end_;
    bool is_cut_short_ = false;
    std::vector<Cell> ahead_; ///< addresses still to be read, the nearest last
};

std::uint16_t step_at(const std::vector<Step>& steps, const Step& near, Cell pc) {
    // There is seldom a gap between the two.
    std::size_t index = (&near - steps.data()) + (std::int64_t{pc} - near.pc) / instruction_bytes;
    if (index >= steps.size() || steps[index].pc != pc) {
        index = std::lower_bound(steps.begin(), steps.end(), pc,
                                 [](const Step& step, Cell at) { return step.pc < at; }) -
                steps.begin();
    }
    return index < steps.size() && steps[index].pc == pc ? static_cast<std::uint16_t>(index)
                                                         : Step::elsewhere;
}

/// Finds where each branch, or each call's return, lands.
void connect_steps(std::vector<Step>& steps) {
    steps.front().is_label = steps.front().is_entry = true;
    for (Step& step : steps) {
        if (!step.branches()) {
            continue;
        }
        const Cell pc = step.returns_to != 0 ? step.returns_to : step.branch;
        step.to = step_at(steps, step, pc);
        if (step.to != Step::elsewhere) {
            Step& found = steps[step.to];
            found.is_label = true;
            found.is_entry = found.is_entry || step.returns_to != 0 || pc <= step.pc;
        }
    }
}

void measure_paths(std::vector<Step>& steps) {
    const auto from = [&](std::size_t index) -> unsigned {
        return index < steps.size() && !steps[index].is_entry ? steps[index].longest : 0;
    };
    for (std::size_t index = steps.size(); index-- > 0;) {
        Step& step = steps[index];
        step.longest = 1 + std::max(step.falls_through() ? from(index + 1) : 0, from(step.to));
    }
}

} // namespace

bool suits(const Guest& guest) {
    return guest.spec.shape.word_bits == 32 && guest.spec.stride() == word_bytes &&
           guest.memory.ram.base == 0 && guest.register_end != 0 && guest.touched == nullptr;
}

bool read_outline(const Guest& guest, Cell pc, const std::function<bool(Cell)>& has_code,
                  std::vector<Step>& steps) {
    steps.clear();
    const bool is_cut_short = OutlineReader(guest, has_code, steps).read(pc);
    if (!steps.empty()) {
        connect_steps(steps);
        measure_paths(steps);
    }
    return is_cut_short;
}

} // namespace minuend::subleq::jit::draft
