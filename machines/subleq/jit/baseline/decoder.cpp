#include "machines/subleq/jit/baseline/decoder.hpp"

#include "core/words.hpp"

#include <algorithm>

namespace minuend::subleq::jit::baseline {

namespace {

/// Past this many instructions, decoding ends as soon as no branch leads further; at twice as many it always
/// ends.
constexpr std::size_t soft_limit = 1000;
/// A jump that goes further ahead is taken to leave the function.
constexpr Word32 max_forward_jump = 16 << 10;

class Decoder {
public:
    Decoder(const TargetInfo& info, const std::function<bool(Word32)>& has_code,
            std::vector<Instruction>& instructions)
        : info_(info), spec_(info.spec), has_code_(has_code), instructions_(instructions),
          ram_end_(static_cast<Word32>(
              std::min<Address>({info.memory.ram.size, info.max_ram_offset, ~Word32{0}}))),
          code_end_(static_cast<Word32>(
              std::min<Address>(ram_end_ - instruction_bytes, info.machine.cpu().halt_boundary()))) {}

    bool read(Word32 entry) {
        for (worklist_ = {entry}; !worklist_.empty();) {
            const Word32 pc = worklist_.back();
            worklist_.pop_back();
            if (instructions_.empty() || pc >= instructions_.back().next_pc()) {
                read_run(pc);
            }
        }
        return is_truncated_;
    }

private:
    Word32 word_at(Word32 address) const { return load_cell<Word32>(info_.memory.ram.storage + address); }

    bool is_usable(Word32 operand) const {
        const Word32 word = spec_.is_indirect(operand) ? operand - 1 : operand;
        return word % word_bytes == 0 && word < ram_end_ && !info_.memory.is_snooped(word) &&
               (word != info_.vector || word < info_.register_end);
    }

    bool is_usable_branch(Word32 operand) const {
        return spec_.is_indirect(operand)
                   ? is_usable(operand)
                   : operand % word_bytes == 0 && (operand != 0 || !spec_.halts_on_zero_branch);
    }

    bool may_write(const Instruction& instruction) const {
        if (spec_.is_indirect(instruction.target) || info_.is_variable(instruction.target) ||
            (instruction.source == instruction.target && word_at(instruction.target) == 0)) {
            return true;
        }
        std::uint8_t& flags = info_.flags[instruction.target];
        if ((flags & WordFlags::depended_on) != 0 ||
            info_.is_variable(instruction.pc + spec_.target * word_bytes)) {
            return false;
        }
        flags |= WordFlags::variable;
        return true;
    }

    /// A call is a jump that follows the loading of an address just past itself.
    Word32 return_address(const Instruction& jump) const {
        constexpr std::size_t lookback = 4;
        for (std::size_t back = 1; back <= std::min(instructions_.size() - 1, lookback); ++back) {
            const Instruction& before = instructions_[instructions_.size() - 1 - back];
            if (before.branches() || before.pc != jump.pc - back * instruction_bytes) {
                break;
            }
            if (!spec_.is_indirect(before.source) && !info_.is_variable(before.source)) {
                const Word32 address = -word_at(before.source);
                if (info_.is_return_address(address, jump.next_pc(), jump.branch)) {
                    return address;
                }
            }
        }
        return 0;
    }

    void enqueue(const Instruction& from, Word32 pc) {
        if (pc > from.pc && pc - from.pc <= max_forward_jump && !has_code_(pc)) {
            worklist_.insert(std::upper_bound(worklist_.begin(), worklist_.end(), pc, std::greater()), pc);
        }
    }

    bool ends_before(Word32 pc) {
        if (instructions_.size() >= soft_limit &&
            (instructions_.size() == 2 * soft_limit || worklist_.empty() || worklist_.front() <= pc)) {
            is_truncated_ = is_truncated_ ||
                            (instructions_.back().falls_through() && instructions_.back().next_pc() == pc);
            worklist_.clear();
            return true;
        }
        return (info_.flags[pc] & WordFlags::depended_on) != 0 && has_code_(pc);
    }

    void read_run(Word32 pc) {
        for (; pc < code_end_ && !ends_before(pc); pc += instruction_bytes) {
            Instruction& instruction = instructions_.emplace_back();
            instruction.pc = pc;
            instruction.source = word_at(pc + spec_.source * word_bytes);
            instruction.target = word_at(pc + spec_.target * word_bytes);
            instruction.branch = word_at(pc + spec_.branch * word_bytes);
            if (!is_usable(instruction.source) || !is_usable(instruction.target) ||
                (instruction.branches() && !is_usable_branch(instruction.branch)) ||
                !may_write(instruction)) {
                return instructions_.pop_back();
            }
            instruction.returns_to = instruction.falls_through() ? 0 : return_address(instruction);
            if (instruction.returns_to != 0) {
                enqueue(instruction, instruction.returns_to);
            } else if (instruction.branches() && !spec_.is_indirect(instruction.branch)) {
                enqueue(instruction, instruction.branch);
            }
            if (!instruction.falls_through()) {
                return;
            }
        }
    }

    const TargetInfo& info_;
    const Spec& spec_;
    const std::function<bool(Word32)>& has_code_;
    std::vector<Instruction>& instructions_;
    Word32 ram_end_;
    Word32 code_end_;
    bool is_truncated_ = false;
    std::vector<Word32> worklist_; ///< addresses still to be read, the nearest last
};

std::uint16_t index_of(const std::vector<Instruction>& instructions, const Instruction& near, Word32 pc) {
    // Guesses the index from the distance, since there is seldom a gap between the two.
    std::size_t index = (&near - instructions.data()) + (std::int64_t{pc} - near.pc) / instruction_bytes;
    if (index >= instructions.size() || instructions[index].pc != pc) {
        index = std::ranges::lower_bound(instructions, pc, {}, &Instruction::pc) - instructions.begin();
    }
    return index < instructions.size() && instructions[index].pc == pc ? static_cast<std::uint16_t>(index)
                                                                       : Instruction::external;
}

/// Finds where each branch, or each call's return, lands.
void resolve_branches(std::vector<Instruction>& instructions) {
    instructions.front().is_label = instructions.front().is_entry = true;
    for (Instruction& instruction : instructions) {
        if (!instruction.branches()) {
            continue;
        }
        const Word32 pc = instruction.returns_to != 0 ? instruction.returns_to : instruction.branch;
        instruction.to = index_of(instructions, instruction, pc);
        if (instruction.to != Instruction::external) {
            Instruction& found = instructions[instruction.to];
            found.is_label = true;
            found.is_entry = found.is_entry || instruction.returns_to != 0 || pc <= instruction.pc;
        }
    }
}

void measure_paths(std::vector<Instruction>& instructions) {
    const auto from = [&](std::size_t index) -> unsigned {
        return index < instructions.size() && !instructions[index].is_entry ? instructions[index].longest_path
                                                                            : 0;
    };
    for (std::size_t index = instructions.size(); index-- > 0;) {
        Instruction& instruction = instructions[index];
        instruction.longest_path =
            1 + std::max(instruction.falls_through() ? from(index + 1) : 0, from(instruction.to));
    }
}

} // namespace

bool supports(const TargetInfo& info) {
    return info.spec.shape.word_bits == 32 && info.spec.stride() == word_bytes && info.memory.ram.base == 0 &&
           info.register_end != 0 && info.touched == nullptr;
}

bool decode_function(const TargetInfo& info, Word32 pc, const std::function<bool(Word32)>& has_code,
                     std::vector<Instruction>& instructions) {
    instructions.clear();
    const bool is_truncated = Decoder(info, has_code, instructions).read(pc);
    if (!instructions.empty()) {
        resolve_branches(instructions);
        measure_paths(instructions);
    }
    return is_truncated;
}

} // namespace minuend::subleq::jit::baseline
