#include "machines/subleq/jit/backend/x64/jumps.hpp"

#include <stdexcept>

namespace minuend::subleq::jit::x64 {

namespace {

class ThrowingHandler : public asmjit::ErrorHandler {
    void handleError(asmjit::Error /*error*/, const char* message, asmjit::BaseEmitter* /*origin*/) override {
        throw std::logic_error(std::string("the JIT could not encode an instruction: ") + message);
    }
};

HostFeatures host_features() {
    const auto& features = asmjit::CpuInfo::host().features().x86();
    return {.has_popcount = features.hasPOPCNT(), .has_vectors = features.hasPOPCNT() && features.hasAVX2()};
}

class X64Backend : public Backend, public BaselineCompiler {
public:
    X64Backend()
        : Backend({.is_native = true,
                   .scratch_bytes = stack_bytes + slot_bytes,
                   .max_ram_offset = INT32_MAX,
                   .patch_bytes = 10,
                   .features = host_features()}) {}

    unsigned max_pins(const TargetInfo& info) const override {
        return static_cast<unsigned>(pin_registers.size()) - (info.counts_positives ? 1 : 0);
    }
    BaselineCompiler* baseline_compiler() override { return this; }
    void run(JitState& state, const std::uint8_t* code) const override { dispatcher_.enter(&state, code); }

    std::span<const std::uint8_t> emit_dispatcher(const TargetInfo& info,
                                                  const EmitContext& context) override {
        dispatcher_ = x64::emit_dispatcher(start(info, context));
        return bytes();
    }

    EmittedCode emit_region(const TargetInfo& info, const Region& region,
                            const EmitContext& context) override {
        return with_bytes(x64::emit_region(start(info, context), region));
    }

    EmittedCode emit_baseline(const TargetInfo& info, const baseline::Function& function,
                              const EmitContext& context) override {
        return with_bytes(x64::emit_baseline(start(info, context), function));
    }

    void link(std::uint8_t* jump, const std::uint8_t* target) const override { patch_rel32(jump, target); }

    /// The patch is `patch_bytes` long, which is less than the budget check that it overwrites.
    void unlink(std::uint8_t* entry, Word32 word) override {
        start(entry).mov(x86::eax, word);
        assembler_.jmp(dispatcher_.dispatch);
        std::copy_n(assembler_.bufferData(), assembler_.offset(), entry);
    }

private:
    x86::Assembler& start(const std::uint8_t* address) {
        holder_.reset();
        holder_.init(asmjit::Environment::host(), reinterpret_cast<std::uintptr_t>(address));
        holder_.setErrorHandler(&error_handler_);
        holder_.attach(&assembler_);
        return assembler_;
    }

    Environment start(const TargetInfo& info, const EmitContext& context) {
        return {start(context.arena + context.offset), info, context, dispatcher_};
    }

    std::span<const std::uint8_t> bytes() const { return {assembler_.bufferData(), assembler_.offset()}; }

    EmittedCode with_bytes(EmittedCode code) const {
        code.bytes = bytes();
        return code;
    }

    ThrowingHandler error_handler_;
    asmjit::CodeHolder holder_;
    x86::Assembler assembler_;
    Dispatcher dispatcher_;
};

} // namespace

} // namespace minuend::subleq::jit::x64

std::unique_ptr<minuend::subleq::jit::Backend> minuend::subleq::jit::make_native_backend() {
    return std::make_unique<x64::X64Backend>();
}
