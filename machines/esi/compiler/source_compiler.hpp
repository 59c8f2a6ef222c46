#pragma once

#include "core/io/work_folder.hpp"
#include "machines/esi/compiler/assembly_object.hpp"
#include "machines/esi/compiler/request.hpp"
#include "machines/esi/compiler/toolchain.hpp"
#include "machines/esi/target.hpp"

namespace minuend::esi::compiler {

/// Compiles the sources of one request.
class SourceCompiler {
public:
    SourceCompiler(const Request& request, const Target& target);

    const Toolchain& toolchain() const { return toolchain_; }
    const WorkFolder& work() const { return work_; }

    /// gcc's arguments for a source, the source included.
    Args arguments_for(const Input& source) const;
    /// Compiles C, C++ or ESI assembly to an object.
    void compile(const Input& source, const std::string& object) const;
    AssemblySource read_assembly(const Input& source) const;

private:
    void compile_c(const Input& source, const std::string& object) const;

    const Request& request_;
    Toolchain toolchain_;
    WorkFolder work_;
    Args flags_;
};

} // namespace minuend::esi::compiler
