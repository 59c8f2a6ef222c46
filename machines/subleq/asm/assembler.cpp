#include "machines/subleq/asm/assembler.hpp"

#include "core/files.hpp"
#include "machines/subleq/asm/limits.hpp"
#include "machines/subleq/asm/linker.hpp"
#include "machines/subleq/asm/unit.hpp"

#include <filesystem>
#include <fstream>

namespace minuend::subleq_asm {

namespace {

constexpr std::string_view elf_magic = "\177ELF";

} // namespace

/// Only regular files are probed, because reading from a pipe would consume its bytes.
bool is_elf_file(const std::string& path) {
    std::string start(elf_magic.size(), '\0');
    std::error_code missing;
    return std::filesystem::is_regular_file(path, missing) &&
           std::ifstream(path).read(start.data(), std::ssize(start)) && start == elf_magic;
}

LinkInput read_input(const std::string& path) {
    return {path, read_file(path, is_elf_file(path) ? limits::image_bytes : SourceText::max_bytes)};
}

void add_input(Module& module, LinkInput input, const std::vector<std::string>& include_folders) {
    if (module.target.platform.add_elf != nullptr && as_text(input.contents).starts_with(elf_magic)) {
        module.target.platform.add_elf(module, input.name, input.contents);
        return;
    }
    const Source source = SourceText::from_bytes(input.name, as_text(input.contents));
    input.contents = Bytes(); // so that a large source is not in memory twice
    reject_preprocessor_lines(source);
    assemble_source(module, source, include_folders);
}

Program assemble(const std::vector<LinkInput>& inputs, const AssemblyRequest& request, const Target& target) {
    Module module(target);
    for (const LinkInput& input : inputs) {
        add_input(module, input, request.include_folders);
    }
    for (const std::string& path : request.paths) {
        add_input(module, read_input(path), request.include_folders);
    }
    if (module.inputs.empty()) {
        throw Error("there is no file to assemble");
    }
    lay_out(module);
    Program program = link(module);
    program.name = module.inputs.front().name;
    program.listing = request.listing ? make_listing(module) : "";
    return program;
}

bool needs_assembling(const std::string& path) {
    const std::string extension = extension_of(path);
    return extension == ".s" || extension == ".asm" || is_elf_file(path);
}

} // namespace minuend::subleq_asm
