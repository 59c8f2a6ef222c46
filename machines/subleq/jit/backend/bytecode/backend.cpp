#include "machines/subleq/jit/backend/bytecode/block.hpp"

#include <cstring>

namespace minuend::subleq::jit::portable {

namespace {

using Code = Instruction::Code;

class RegionEncoder {
public:
    RegionEncoder(const Guest& guest, const Site& site, std::vector<Instruction>& code)
        : guest_(guest), site_(site), code_(code) {}

    NativeCode encode(const Region& region) {
        std::vector<std::size_t> starts;
        for (const Block& block : region.blocks) {
            starts.push_back(code_.size());
            encode_block_and_exit(block, static_cast<BlockId>(starts.size()));
        }
        for (const auto& [from, block] : inner_jumps_) {
            aim_at(from, starts[block]);
        }
        for (const auto& [from, stub] : stubs_) {
            aim_at(from, code_.size());
            code_.push_back(stub);
        }
        append_table(region.table);
        return std::move(out_);
    }

private:
    std::uint32_t here() const {
        return site_.offset + static_cast<std::uint32_t>(code_.size() * sizeof(Instruction));
    }

    void aim_at(std::size_t from, std::size_t to) {
        code_[from].distance += static_cast<std::int32_t>((to - from - 1) * sizeof(Instruction));
    }

    Instruction leave(Cell pc, Frame::Reason reason) const {
        return {.code = Code::leave,
                .small = static_cast<std::uint8_t>(reason),
                .constant = static_cast<Cell>(guest_.index(pc))};
    }

    Instruction look_up(Cell pc) const {
        return pc < guest_.end
                   ? Instruction{.code = Code::look_up, .constant = static_cast<Cell>(guest_.index(pc))}
                   : leave(pc, Frame::Reason::untranslated);
    }

    void encode_block_and_exit(const Block& block, BlockId next) {
        if (block.budget != 0) {
            out_.entries.push_back({block.pc, here()});
            stubs_.emplace_back(code_.size(), leave(block.pc, Frame::Reason::budget));
            code_.push_back({.code = Code::check_budget, .number = block.budget});
        }
        const std::size_t first = code_.size();
        const BlockTail tail = encode_block(guest_, block, code_);
        for (std::size_t i = first; i < code_.size(); ++i) {
            if (code_[i].is_check()) {
                stubs_.emplace_back(i, leave(block.pc, Frame::Reason::guard));
            }
        }
        encode_exit(block.exit, tail, next);
    }

    void encode_exit(const Exit& exit, const BlockTail& tail, BlockId next) {
        Instruction last = tail.last;
        const Edge* rest = &exit.taken;
        if (exit.test != Exit::Test::none) {
            const bool falls_into_taken = exit.computed || exit.taken.block == next;
            last.small = falls_into_taken ? Instruction::if_positive : Instruction::if_not_positive;
            jump(last, falls_into_taken ? exit.untaken : exit.taken);
            rest = falls_into_taken ? &exit.taken : &exit.untaken;
            last = {.code = Code::branch};
        }
        if (exit.computed) {
            last.code = Code::look_up;
            last.a = tail.computed;
            last.constant = static_cast<Cell>(guest_.index(guest_.code.base));
            code_.push_back(last);
        } else if (rest->block != next) {
            last.small = Instruction::always;
            jump(last, *rest);
        } else if (exit.test == Exit::Test::none) {
            code_.push_back(last);
        }
    }

    void jump(const Instruction& instruction, const Edge& edge) {
        code_.push_back(instruction);
        if (edge.block != outside) {
            inner_jumps_.emplace_back(code_.size() - 1, edge.block);
            return;
        }
        stubs_.emplace_back(code_.size() - 1, look_up(edge.pc));
        if (edge.pc < guest_.end) {
            out_.jumps.push_back({edge.pc, here()});
        }
    }

    void append_table(const std::vector<Cell>& table) {
        const std::size_t start = code_.size();
        for (std::size_t i = 0; i < start && !table.empty(); ++i) {
            if (code_[i].code == Code::lookup) {
                aim_at(i, start);
            }
        }
        const std::size_t bytes = table.size() * sizeof(Cell);
        code_.resize(start + (bytes + sizeof(Instruction) - 1) / sizeof(Instruction));
        std::copy_n(reinterpret_cast<const std::uint8_t*>(table.data()), bytes,
                    reinterpret_cast<std::uint8_t*>(code_.data() + start));
    }

    const Guest& guest_;
    const Site& site_;
    std::vector<Instruction>& code_;
    std::vector<std::pair<std::size_t, BlockId>> inner_jumps_;
    std::vector<std::pair<std::size_t, Instruction>> stubs_;
    NativeCode out_;
};

class BytecodeBackend : public Backend {
public:
    bool is_native() const override { return false; }
    unsigned max_pins(const Guest& /*guest*/) const override { return pin_slots; }

    std::span<const std::uint8_t> emit_gateway(const Guest& guest, const Site& site) override {
        guest_ = &guest;
        site_ = site;
        code_.assign(1, {}); // Only so that no entry has offset 0.
        return bytes();
    }

    NativeCode emit_region(const Guest& guest, const Region& region, const Site& site) override {
        code_.clear();
        NativeCode encoded = RegionEncoder(guest, site, code_).encode(region);
        encoded.bytes = bytes();
        return encoded;
    }

    void run(Frame& frame, const std::uint8_t* code) const override {
        run_bytecode(*guest_, site_, frame, code);
    }

    void withdraw(std::uint8_t* entry, Cell word) override {
        const Instruction look_up{.code = Code::look_up, .constant = word};
        std::memcpy(entry, &look_up, sizeof look_up);
    }

private:
    std::span<const std::uint8_t> bytes() const {
        return {reinterpret_cast<const std::uint8_t*>(code_.data()), code_.size() * sizeof(Instruction)};
    }

    const Guest* guest_ = nullptr;
    Site site_;
    std::vector<Instruction> code_;
};

} // namespace

} // namespace minuend::subleq::jit::portable

std::unique_ptr<minuend::subleq::jit::Backend> minuend::subleq::jit::make_bytecode_backend() {
    return std::make_unique<portable::BytecodeBackend>();
}
