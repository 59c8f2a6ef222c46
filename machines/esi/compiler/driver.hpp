#pragma once

#include "core/program.hpp"
#include "machines/esi/compiler/request.hpp"
#include "machines/esi/target.hpp"

// The compiler driver: gcc compiles and links C for RV32IM, and the result is translated to ESI. These
// functions throw gcc's errors as a SourceError, and print its warnings.

namespace minuend::esi::compiler {

struct BuiltProgram {
    Program program;
    Bytes executable; ///< the RISC-V program that was translated
};

BuiltProgram build_program(const Request& request, const Target& target);

/// Adds the files that the request's sources include to the InputLog, and writes no output. Sources that are
/// pipes are skipped, and errors are left for the compilation to report.
void log_includes(const Request& request, const Target& target);

/// Compiles one of the request's sources to an object, as `gcc -c` does.
void compile_object(const Request& request, const Input& source, const Target& target,
                    const std::string& output);

/// Only runs gcc on the request's sources, for flags such as -E, -S and --version.
void run_gcc(const Request& request, const Target& target);

} // namespace minuend::esi::compiler
