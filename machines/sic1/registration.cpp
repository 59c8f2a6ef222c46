#include "machines/sic1/registration.hpp"

#include "core/files.hpp"
#include "core/registry.hpp"
#include "machines/sic1/asm/assembler.hpp"
#include <algorithm>

namespace minuend {

namespace {

bool is_sic1_source(const std::string& path) {
    const std::string extension = extension_of(path);
    return extension == ".sic" || extension == ".sic1" || extension == ".txt";
}

Program assemble_sic1_files(const AssemblyRequest& request, const Description& /*description*/) {
    std::vector<Source> sources(request.paths.size());
    std::ranges::transform(request.paths, sources.begin(), SourceText::read);
    return sic1::assemble(sources, request.listing);
}

} // namespace

void add_sic1(Registry& registry) {
    registry.languages.push_back({
        .name = "sic1",
        .is_source = is_sic1_source,
        .assemble = assemble_sic1_files,
        .disassemble = [](const Program& program, const Description&) { return sic1::disassemble(program); },
    });
    registry.file_types.push_back({.extension = ".sic", .machine = "sic1", .is_source = true});
    registry.file_types.push_back({.extension = ".sic1", .machine = "sic1", .is_source = true});
}

} // namespace minuend
