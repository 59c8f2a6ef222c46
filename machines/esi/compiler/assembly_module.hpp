#pragma once

#include "core/program.hpp"
#include "machines/esi/compiler/assembly_object.hpp"
#include "machines/esi/compiler/translator.hpp"
#include "machines/esi/target.hpp"
#include "machines/subleq/asm/module.hpp"

namespace minuend::esi::compiler {

/// The part of a program that is ESI assembly: the user's, the platform's and the runtime. It is mapped below
/// the C, and is laid out first so that the RISC-V linker can be given its addresses.
class AssemblyModule {
public:
    struct Export {
        std::string name;
        std::uint32_t address = 0;
        bool is_weak = false;
    };

    /// `runtime` is a file to link instead of the built-in runtime, or empty.
    AssemblyModule(Target target, const std::vector<AssemblySource>& sources, const std::string& runtime);
    AssemblyModule(const AssemblyModule&) = delete;
    AssemblyModule& operator=(const AssemblyModule&) = delete;

    std::uint32_t end() const { return module_.bounds.end; }
    /// The symbols that C code may refer to.
    const std::vector<Export>& exports() const { return exports_; }
    const Imports& imports() const { return imports_; }
    /// The symbols that the assembly uses but does not define.
    const std::set<std::string>& undefined() const { return undefined_; }

    /// Links the assembly with the translated C. The result has source lines for the user's assembly only.
    Program link_with(const Executable& executable, Translation translation);

private:
    void add_file(const std::string& path);
    void classify_symbols(std::size_t first_of_runtime);
    void define(const std::string& name, Address value);

    Target target_;
    Module module_{target_};
    std::vector<Export> exports_;
    Imports imports_;
    std::set<std::string> undefined_;
};

} // namespace minuend::esi::compiler
