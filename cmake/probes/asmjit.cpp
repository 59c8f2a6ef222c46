// Compiles if AsmJit has the interface that machines/subleq/jit/backend/x64/ is written for.
#include <asmjit/x86.h>

struct ProbeHandler : asmjit::ErrorHandler {
    void handleError(asmjit::Error error, const char* message, asmjit::BaseEmitter* origin) override;
};

bool probe(asmjit::x86::Assembler& assembler, const asmjit::Operand& operand) {
    assembler.long_().emit(asmjit::x86::Inst::kIdJmp, assembler.newLabel());
    return operand.isReg();
}
