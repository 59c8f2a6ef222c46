#include "machines/subleq/jit/backend.hpp"
#include "machines/subleq/jit/x64/ops.hpp"

#include <cstddef>
#include <stdexcept>

namespace minuend::subleq::jit::x64 {

namespace {

using asmjit::Label;

/// Addresses in the gateway. Each takes a guest word index in eax.
struct Ways {
    const std::uint8_t* untranslated = nullptr;
    const std::uint8_t* budget = nullptr;
    const std::uint8_t* guard = nullptr;
    const std::uint8_t* look_up = nullptr;
};

class Thrower : public asmjit::ErrorHandler {
    void handleError(asmjit::Error /*error*/, const char* message, asmjit::BaseEmitter* /*origin*/) override {
        throw std::logic_error(std::string("the JIT could not encode an instruction: ") + message);
    }
};

/// Jumps to the code for the guest word in eax. A word with none has offset 0, which leaves.
void emit_look_up(x86::Assembler& assembler, const Site& site) {
    assembler.mov(x86::rcx, site.entries);
    assembler.mov(x86::ecx, x86::dword_ptr(x86::rcx, x86::rax, 2));
    assembler.mov(x86::rdx, site.arena);
    assembler.add(x86::rcx, x86::rdx);
    assembler.jmp(x86::rcx);
}

class RegionEmitter {
public:
    RegionEmitter(x86::Assembler& assembler, const Guest& guest, const Site& site, const Ways& ways)
        : assembler_(assembler), guest_(guest), site_(site), ways_(ways), registers_(assembler, guest),
          ops_(assembler, guest, registers_) {}

    NativeCode emit(const Region& region);

private:
    /// Code out of the way that loads a PC and goes to the gateway.
    struct Stub {
        Label label;
        Cell pc;
        const std::uint8_t* way;
    };

    std::uint32_t here() const { return site_.offset + static_cast<std::uint32_t>(assembler_.offset()); }
    Label stub(Cell pc, const std::uint8_t* way);
    void emit_stub(const Stub& stub);
    void emit_budget_check(const Block& block);
    void emit_block(const Block& block, BlockId next);
    void emit_exit(const Exit& exit, BlockId next);
    void jump(const Edge& edge, std::optional<x86::CondCode> condition);

    x86::Assembler& assembler_;
    const Guest& guest_;
    const Site& site_;
    const Ways& ways_;
    Registers registers_;
    OpEmitter ops_;
    LoweredBlock lowered_;
    std::vector<Label> labels_;
    Label table_;
    std::vector<Stub> stubs_;
    NativeCode code_;
};

NativeCode RegionEmitter::emit(const Region& region) {
    table_ = assembler_.newLabel();
    for (std::size_t i = 0; i < region.blocks.size(); ++i) {
        labels_.push_back(assembler_.newLabel());
    }
    for (BlockId id = 0; id < region.blocks.size(); ++id) {
        assembler_.bind(labels_[id]);
        emit_block(region.blocks[id], id + 1);
    }
    for (const Stub& pending : stubs_) {
        emit_stub(pending);
    }
    for (NativeCode::Entry& entry : code_.entries) {
        entry.detour = here();
        emit_stub({assembler_.newLabel(), entry.pc, ways_.look_up});
    }
    if (!region.table.empty()) {
        assembler_.align(asmjit::AlignMode::kData, 16);
        assembler_.bind(table_);
        assembler_.embed(region.table.data(), region.table.size() * sizeof(Cell));
    }
    return std::move(code_);
}

Label RegionEmitter::stub(Cell pc, const std::uint8_t* way) {
    return stubs_.emplace_back(Stub{assembler_.newLabel(), pc, way}).label;
}

void RegionEmitter::emit_stub(const Stub& stub) {
    assembler_.bind(stub.label);
    assembler_.mov(x86::eax, guest_.index(stub.pc));
    assembler_.jmp(stub.way);
}

void RegionEmitter::emit_budget_check(const Block& block) {
    code_.entries.push_back({block.pc, here()});
    const std::uint64_t needed = std::uint64_t{block.budget} << count_shift;
    if (needed <= INT32_MAX) {
        assembler_.cmp(counter_register, needed);
    } else {
        assembler_.mov(x86::rax, needed);
        assembler_.cmp(counter_register, x86::rax);
    }
    assembler_.jb(stub(block.pc, ways_.budget));
}

void RegionEmitter::emit_block(const Block& block, BlockId next) {
    if (block.budget != 0) {
        emit_budget_check(block);
    }
    lower(guest_, block, lowered_);
    registers_.start_block(lowered_);
    ops_.start_block(block.guards.empty() ? Label() : stub(block.pc, ways_.guard), table_);
    for (std::size_t position = 0; position < lowered_.ops.size(); ++position) {
        registers_.start_op(position);
        ops_.emit(lowered_.ops[position]);
    }

    registers_.start_op(lowered_.ops.size());
    if (block.exit.computed) {
        const auto first = static_cast<std::int32_t>(guest_.index(guest_.code.base));
        assembler_.lea(x86::eax, x86::ptr(registers_.use(lowered_.computed).r64(), first));
    }
    if (block.exit.test == Exit::Test::not_positive) {
        ops_.test_word(lowered_.tested);
    } else if (block.exit.test == Exit::Test::below) {
        assembler_.cmp(registers_.use(lowered_.tested), immediate(block.exit.bound));
    }
    registers_.finish_block();
    emit_exit(block.exit, next);
}

void RegionEmitter::emit_exit(const Exit& exit, BlockId next) {
    const x86::CondCode taken = exit.test == Exit::Test::below ? x86::CondCode::kB : x86::CondCode::kLE;
    const bool is_tested = exit.test != Exit::Test::none;
    if (is_tested && !exit.computed && exit.taken.block != next) {
        jump(exit.taken, taken);
        if (exit.untaken.block != next) {
            jump(exit.untaken, std::nullopt);
        }
        return;
    }
    if (is_tested) {
        jump(exit.untaken, x86::negateCond(taken));
    }
    if (exit.computed) {
        emit_look_up(assembler_, site_); // A copy for each jump, so that each is predicted by itself.
    } else if (exit.taken.block != next) {
        jump(exit.taken, std::nullopt);
    }
}

void RegionEmitter::jump(const Edge& edge, std::optional<x86::CondCode> condition) {
    const bool leaves = edge.block == outside;
    const bool in_storage = edge.pc < guest_.end;
    const Label label =
        leaves ? stub(edge.pc, in_storage ? ways_.look_up : ways_.untranslated) : labels_[edge.block];
    if (leaves) {
        assembler_.long_();
    }
    if (condition) {
        assembler_.j(*condition, label);
    } else {
        assembler_.jmp(label);
    }
    if (leaves && in_storage) {
        code_.jumps.push_back({edge.pc, here()});
    }
}

class X64Backend : public Backend {
public:
    bool is_native() const override { return true; }
    unsigned max_pins(const Guest& guest) const override {
        return static_cast<unsigned>(pin_registers.size()) - (guest.counts_positives ? 1 : 0);
    }
    std::span<const std::uint8_t> emit_gateway(const Guest& guest, const Site& site) override;
    void run(Frame& frame, const std::uint8_t* code) const override { enter_(&frame, code); }

    NativeCode emit_region(const Guest& guest, const Region& region, const Site& site) override {
        start(site);
        NativeCode code = RegionEmitter(assembler_, guest, site, ways_).emit(region);
        code.bytes = {assembler_.bufferData(), assembler_.offset()};
        return code;
    }

    void withdraw(std::uint8_t* entry, const std::uint8_t* detour) const override {
        constexpr std::uint8_t jmp_rel32 = 0xE9;
        entry[0] = jmp_rel32;
        aim_jump(entry + 5, detour);
    }

private:
    void start(const Site& site) {
        holder_.reset();
        holder_.init(asmjit::Environment::host(), reinterpret_cast<std::uintptr_t>(site.arena + site.offset));
        holder_.setErrorHandler(&thrower_);
        holder_.attach(&assembler_);
    }

    Thrower thrower_;
    asmjit::CodeHolder holder_;
    x86::Assembler assembler_;
    Ways ways_;
    void (*enter_)(Frame* frame, const std::uint8_t* code) = nullptr;
};

std::span<const std::uint8_t> X64Backend::emit_gateway(const Guest& guest, const Site& site) {
    start(site);
    x86::Assembler& a = assembler_;
    Registers registers(a, guest);
    OpEmitter ops(a, guest, registers);
    constexpr x86::Gpq preserved[] = {x86::rbx, x86::rbp, x86::r12, x86::r13, x86::r14, x86::r15};
    const auto field = [](std::size_t offset) {
        return x86::ptr(x86::rdx, static_cast<std::int32_t>(offset));
    };

    const Label leave = a.newLabel();
    for (const auto& [way, reason] : {std::pair{&ways_.untranslated, Frame::Reason::untranslated},
                                      {&ways_.budget, Frame::Reason::budget},
                                      {&ways_.guard, Frame::Reason::guard}}) {
        *way = site.arena + a.offset();
        a.mov(x86::ecx, static_cast<std::uint32_t>(reason));
        a.jmp(leave);
    }
    a.bind(leave);
    for (std::size_t pin = 0; pin < guest.pins.size(); ++pin) {
        a.mov(ops.word_at(guest.pins[pin]), ops.narrow(x86::gpd(pin_registers[pin])));
    }
    a.mov(x86::rdx, x86::ptr(x86::rsp, frame_slot));
    a.mov(field(offsetof(Frame, word)), x86::eax);
    a.mov(field(offsetof(Frame, reason)), x86::ecx);
    a.mov(field(offsetof(Frame, counter)), counter_register);
    a.mov(field(offsetof(Frame, positives)), positives_register);
    a.mov(x86::eax, x86::ptr(x86::rsp, armings_slot));
    a.mov(field(offsetof(Frame, armings)), x86::eax);
    a.add(x86::rsp, frame_bytes);
    for (std::size_t i = std::size(preserved); i-- > 0;) {
        a.pop(preserved[i]);
    }
    a.ret();

    ways_.look_up = site.arena + a.offset();
    emit_look_up(a, site);

    enter_ = reinterpret_cast<decltype(enter_)>(reinterpret_cast<std::uintptr_t>(site.arena + a.offset()));
    for (const x86::Gpq& reg : preserved) {
        a.push(reg);
    }
    a.sub(x86::rsp, frame_bytes);
    a.mov(x86::rdx, x86::rdi);
    a.mov(x86::ptr(x86::rsp, frame_slot), x86::rdx);
    a.mov(x86::dword_ptr(x86::rsp, armings_slot), 0);
    a.mov(x86::eax, field(offsetof(Frame, arming_barred)));
    a.mov(x86::ptr(x86::rsp, barred_slot), x86::eax);
    a.mov(counter_register, field(offsetof(Frame, counter)));
    a.xor_(positives_register, positives_register);
    a.mov(ram_register, guest.memory.ram.storage);
    for (std::size_t pin = 0; pin < guest.pins.size(); ++pin) {
        ops.load(x86::gpd(pin_registers[pin]), ops.word_at(guest.pins[pin]));
    }
    a.jmp(x86::rsi);
    return {a.bufferData(), a.offset()};
}

} // namespace

} // namespace minuend::subleq::jit::x64

std::unique_ptr<minuend::subleq::jit::Backend> minuend::subleq::jit::make_native_backend() {
    return std::make_unique<x64::X64Backend>();
}
