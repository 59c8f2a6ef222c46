#include "machines/subleq/asm/registration.hpp"

#include "core/error.hpp"
#include "machines/esi/compiler/driver.hpp"
#include "machines/subleq/asm/assembler.hpp"
#include "machines/subleq/asm/disassembler.hpp"

#include <algorithm>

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

/// Lets a language take C and C++ too, optimised and with source lines.
Language with_c(Language language) {
    using namespace esi::compiler;
    language.is_source = [](const std::string& path) {
        return is_c_source(path) || esi::needs_assembling(path);
    };
    language.assemble = [assemble = language.assemble](const AssemblyRequest& request,
                                                       const Description& description) {
        if (std::ranges::none_of(request.paths, is_c_source)) {
            return assemble(request, description);
        }
        if (request.listing) {
            throw Error("there is no listing for C; 'minuend disasm' shows the image's code");
        }
        Request build{.flags = {"-O2", "-g"}, .include_folders = request.include_folders};
        for (const std::string& path : request.paths) {
            build.inputs.push_back({path, kind_of_input(path)});
        }
        return build_program(build, esi::Target(description, esi::Conventions::esi)).program;
    };
    return language;
}

} // namespace

void add_esi(Registry& registry) {
    registry.languages.push_back(with_c(subleq_language("esi", esi::Conventions::esi)));
    registry.languages.push_back(subleq_language("subleq", esi::Conventions::none));
}

} // namespace minuend
