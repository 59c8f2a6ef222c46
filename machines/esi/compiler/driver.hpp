#pragma once

#include "core/program.hpp"
#include "machines/esi/compiler/request.hpp"
#include "machines/subleq/asm/target.hpp"

// C reaches ESI by way of RISC-V: gcc compiles and links it for RV32IM, and the result is translated.
// Every function here throws gcc's own messages as a SourceError, and prints its warnings.

namespace minuend::esi::compiler {

struct BuiltProgram {
    Program program;
    Bytes executable; ///< the RISC-V program that was translated
};

BuiltProgram build_program(const Request& request, const Target& target);

/// Compiles one of the request's sources to an object, as `gcc -c` does.
void compile_object(const Request& request, const Input& source, const Target& target,
                    const std::string& output);

/// Has gcc work by itself on the request's sources, for flags such as -E, -S and --version.
void run_gcc(const Request& request, const Target& target);

} // namespace minuend::esi::compiler
