#include "machines/subleq/jit/backend/x64/emitters.hpp"

#include <stdexcept>

namespace minuend::subleq::jit::x64 {

namespace {

class Thrower : public asmjit::ErrorHandler {
    void handleError(asmjit::Error /*error*/, const char* message, asmjit::BaseEmitter* /*origin*/) override {
        throw std::logic_error(std::string("the JIT could not encode an instruction: ") + message);
    }
};

class X64Backend : public Backend, public Drafter {
public:
    bool is_native() const override { return true; }
    std::uint64_t scratch_bytes() const override { return stack_bytes + slot_bytes; }
    unsigned max_pins(const Guest& guest) const override {
        return static_cast<unsigned>(pin_registers.size()) - (guest.counts_positives ? 1 : 0);
    }
    Drafter* drafter() override { return this; }
    void run(Frame& frame, const std::uint8_t* code) const override { gateway_.enter(&frame, code); }

    std::span<const std::uint8_t> emit_gateway(const Guest& guest, const Site& site) override {
        gateway_ = x64::emit_gateway(start(site.arena + site.offset), {guest, site});
        return bytes();
    }

    NativeCode emit_region(const Guest& guest, const Region& region, const Site& site) override {
        return with_bytes(x64::emit_region(start(site.arena + site.offset), {guest, site}, gateway_, region));
    }

    NativeCode emit_draft(const Guest& guest, const draft::Draft& draft, const Site& site) override {
        return with_bytes(x64::emit_draft(start(site.arena + site.offset), {guest, site}, gateway_, draft));
    }

    /// The budget check at an entry is longer than this.
    void withdraw(std::uint8_t* entry, Cell word) override {
        start(entry).mov(x86::eax, word);
        assembler_.jmp(gateway_.look_up);
        std::copy_n(assembler_.bufferData(), assembler_.offset(), entry);
    }

private:
    x86::Assembler& start(const std::uint8_t* address) {
        holder_.reset();
        holder_.init(asmjit::Environment::host(), reinterpret_cast<std::uintptr_t>(address));
        holder_.setErrorHandler(&thrower_);
        holder_.attach(&assembler_);
        return assembler_;
    }

    std::span<const std::uint8_t> bytes() const { return {assembler_.bufferData(), assembler_.offset()}; }

    NativeCode with_bytes(NativeCode code) const {
        code.bytes = bytes();
        return code;
    }

    Thrower thrower_;
    asmjit::CodeHolder holder_;
    x86::Assembler assembler_;
    Gateway gateway_;
};

} // namespace

} // namespace minuend::subleq::jit::x64

std::unique_ptr<minuend::subleq::jit::Backend> minuend::subleq::jit::make_native_backend() {
    return std::make_unique<x64::X64Backend>();
}
