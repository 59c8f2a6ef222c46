#pragma once

#include "core/program.hpp"
#include "machines/esi/compiler/assembly_object.hpp"
#include "machines/esi/compiler/translator.hpp"
#include "machines/subleq/asm/layout.hpp"

namespace minuend::esi::compiler {

/// The part of a program that is ESI assembly: the user's, the platform's and the runtime. It lies below
/// the C, and gets its addresses first so that the RISC-V linker can be told them.
class AssemblySide {
public:
    struct Export {
        std::string name;
        std::uint32_t address = 0;
        bool is_weak = false;
    };

    /// `runtime` is a file to link in place of ours, or empty.
    AssemblySide(Target target, const std::vector<AssemblySource>& sources, const std::string& runtime);
    AssemblySide(const AssemblySide&) = delete;
    AssemblySide& operator=(const AssemblySide&) = delete;

    std::uint32_t end() const { return layout_.end; }
    /// What C may refer to.
    const std::vector<Export>& exports() const { return exports_; }
    const Imports& imports() const { return imports_; }
    /// The names that it uses and does not define.
    const std::set<std::string>& wanted() const { return wanted_; }

    /// Links it with the translated C into an image. The image has lines for the user's assembly only.
    Program link_with(const Executable& executable, Translation translation);

private:
    void add_file(const std::string& path);
    void gather_names(std::size_t first_of_runtime);
    void define(const std::string& name, Address value);

    Target target_;
    Module module_{target_};
    Layout layout_;
    std::vector<Export> exports_;
    Imports imports_;
    std::set<std::string> wanted_;
};

} // namespace minuend::esi::compiler
