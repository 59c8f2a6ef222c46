#include "machines/esi/registration.hpp"

#include "core/error.hpp"
#include "machines/esi/compiler/driver.hpp"
#include "machines/subleq/asm/assembler.hpp"

#include <algorithm>

namespace minuend {

namespace {

Program assemble_subleq(const AssemblyRequest& request, const Description& description) {
    return subleq_asm::assemble({}, request, esi::make_target(description));
}

std::string disassemble_subleq(const Program& program, const Description& description) {
    return subleq_asm::disassemble(program, esi::make_target(description));
}

bool is_esi_source(const std::string& path) {
    return esi::compiler::is_c_source(path) || subleq_asm::needs_assembling(path);
}

/// C and C++ are compiled with optimisation and source lines.
Program assemble_or_compile(const AssemblyRequest& request, const Description& description) {
    using namespace esi::compiler;
    if (std::ranges::none_of(request.paths, is_c_source)) {
        return assemble_subleq(request, description);
    }
    if (request.listing) {
        throw Error("there is no listing for C; 'minuend disasm' shows the image's code");
    }
    Request build{.flags = {"-O2", "-g"}, .include_folders = request.include_folders};
    for (const std::string& path : request.paths) {
        build.inputs.push_back({path, kind_of_input(path)});
    }
    return build_program(build, esi::make_target(description)).program;
}

} // namespace

void add_esi(Registry& registry) {
    registry.languages.push_back(
        {"esi", is_esi_source, assemble_or_compile, disassemble_subleq, subleq_asm::lint_source});
    registry.languages.push_back({"subleq", subleq_asm::needs_assembling, assemble_subleq, disassemble_subleq,
                                  subleq_asm::lint_source});
}

} // namespace minuend
