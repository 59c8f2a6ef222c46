#include "machines/esi/registration.hpp"

#include "machines/esi/assembler.hpp"
#include "machines/esi/disassembler.hpp"

namespace minuend {

namespace {

Language subleq_language(std::string name, esi::Conventions conventions) {
    return {
        .name = std::move(name),
        .is_source = esi::needs_assembling,
        .assemble =
            [conventions](const AssemblyRequest& request, const Description& description) {
                return esi::assemble(request, esi::Target(description, conventions));
            },
        .disassemble =
            [conventions](const Program& program, const Description& description) {
                return esi::disassemble(program, esi::Target(description, conventions));
            },
    };
}

} // namespace

void add_esi(Registry& registry) {
    registry.languages.push_back(subleq_language("esi", esi::Conventions::esi));
    registry.languages.push_back(subleq_language("subleq", esi::Conventions::none));
}

} // namespace minuend
