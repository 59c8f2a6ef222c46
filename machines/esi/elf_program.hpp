#pragma once

#include "machines/esi/target.hpp"
#include "machines/subleq/asm/assembler.hpp"

// An ELF file that is given alone, as the program to run or to disassemble.
namespace minuend::esi {

/// Whether a file is a well-formed ESI ELF file with imports, as a program that was built for Linux has.
bool is_elf_with_imports(const std::string& path);

/// Links an executable with as much of the built-in runtime and C library as it imports. Throws an Error of
/// one line for a shared library, for a kernel, and for a program that needs Linux.
Program link_for_running(const subleq_asm::LinkInput& file, const Target& target);

/// Links any ELF file by itself. Each import becomes a label on a word of zeros, after the file's contents.
Program link_for_disassembly(const subleq_asm::LinkInput& file, const Target& target);

} // namespace minuend::esi
