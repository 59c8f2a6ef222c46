#include "machines/esi/assembler.hpp"

#include "core/files.hpp"
#include "machines/esi/elf.hpp"
#include "machines/esi/expander.hpp"
#include "machines/esi/limits.hpp"
#include "machines/esi/linker.hpp"
#include "machines/esi/listing.hpp"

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

} // namespace

Program assemble(const AssemblyRequest& request, const Target& target) {
    std::vector<LinkInput> inputs;
    inputs.reserve(request.paths.size());
    for (const std::string& path : request.paths) {
        inputs.push_back(
            {path, read_file(path, starts_as_elf(path) ? limits::image_bytes : SourceText::max_bytes)});
    }
    return assemble(inputs, request, target);
}

Program assemble(const std::vector<LinkInput>& inputs, const AssemblyRequest& request, const Target& target) {
    if (inputs.empty()) {
        throw Error("there is no file to assemble");
    }
    Module module(target);
    for (const auto& [name, contents] : inputs) {
        if (is_elf(contents)) {
            add_elf(module, name, contents);
        } else {
            const std::string_view text = as_text(contents);
            assemble_source(module, SourceText::from_bytes(name, text), request.include_folders);
        }
    }
    Program program = link(module);
    program.name = inputs.front().name;
    if (request.listing) {
        program.listing = make_listing(module);
    }
    return program;
}

bool needs_assembling(const std::string& path) {
    const std::string extension = extension_of(path);
    return extension == ".s" || extension == ".asm" || starts_as_elf(path);
}

} // namespace minuend::esi
