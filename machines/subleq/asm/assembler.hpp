#pragma once

#include "core/registry.hpp"
#include "machines/subleq/asm/target.hpp"

// The assembler, linker and disassembler of every SUBLEQ machine.
namespace minuend::subleq_asm {

/// A file to link: assembly source in any encoding, or an ELF executable or library.
struct LinkInput {
    std::string name;
    Bytes contents;
};

LinkInput read_input(const std::string& path);

/// Assembles and links `inputs`, followed by the files that the request names.
Program assemble(const std::vector<LinkInput>& inputs, const AssemblyRequest& request, const Target& target);
/// Assembles one more input into a module that is not linked yet.
void add_input(Module& module, LinkInput input, const std::vector<std::string>& include_folders);

/// Whether the file starts with the ELF signature.
bool is_elf_file(const std::string& path);
/// True for assembly source, by its extension, and for an ELF file.
bool needs_assembling(const std::string& path);

/// The labels after this one stand for imports. The disassembler names them in data words too.
inline constexpr const char* imports_label = "__imports";

/// Source that assembles to the same image, with the program's symbols as labels.
std::string disassemble(const Program& program, const Target& target);

/// Throws a SourceError if a file is named `.S` and has C preprocessor directives.
void reject_preprocessor_lines(const Source& source);
/// Formatted warnings about C preprocessor directives, and about each `;` that separates statements but looks
/// like the start of a comment.
std::string lint_source(const Source& source);

} // namespace minuend::subleq_asm
