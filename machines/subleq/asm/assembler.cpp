#include "machines/subleq/asm/assembler.hpp"

#include "core/files.hpp"
#include "machines/esi/elf.hpp"
#include "machines/subleq/asm/doubtful_lines.hpp"
#include "machines/subleq/asm/expander.hpp"
#include "machines/subleq/asm/limits.hpp"
#include "machines/subleq/asm/linker.hpp"
#include "machines/subleq/asm/listing.hpp"

#include <array>
#include <cstdio>
#include <sys/stat.h>

namespace minuend::esi {

namespace {

/// Only a regular file is looked into, as the bytes of a pipe could not be put back.
bool starts_as_elf(const std::string& path) {
    struct stat status {};
    if (stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) {
        return false;
    }
    std::FILE* file = std::fopen(path.c_str(), "rb");
    if (file == nullptr) {
        return false;
    }
    std::array<std::uint8_t, 4> start{};
    const std::size_t size = std::fread(start.data(), 1, start.size(), file);
    std::fclose(file);
    return is_elf(std::span(start).first(size));
}

/// It takes the contents over, so that a large source is not held twice.
void add_input(Module& module, LinkInput input, const AssemblyRequest& request) {
    if (is_elf(input.contents)) {
        add_elf(module, input.name, input.contents);
        return;
    }
    const Source source = SourceText::from_bytes(input.name, as_text(input.contents));
    input.contents = Bytes();
    refuse_preprocessor_lines(source);
    assemble_source(module, source, request.include_folders);
}

Program link_inputs(Module& module, const AssemblyRequest& request) {
    if (module.inputs.empty()) {
        throw Error("there is no file to assemble");
    }
    Program program = link(module);
    program.name = module.inputs.front().name;
    if (request.listing) {
        program.listing = make_listing(module);
    }
    return program;
}

} // namespace

Program assemble(const AssemblyRequest& request, const Target& target) {
    Module module(target);
    for (const std::string& path : request.paths) {
        const std::uint64_t most = starts_as_elf(path) ? limits::image_bytes : SourceText::max_bytes;
        add_input(module, {path, read_file(path, most)}, request);
    }
    return link_inputs(module, request);
}

Program assemble(const std::vector<LinkInput>& inputs, const AssemblyRequest& request, const Target& target) {
    Module module(target);
    for (const LinkInput& input : inputs) {
        add_input(module, input, request);
    }
    return link_inputs(module, request);
}

bool needs_assembling(const std::string& path) {
    const std::string extension = extension_of(path);
    return extension == ".s" || extension == ".asm" || starts_as_elf(path);
}

} // namespace minuend::esi
