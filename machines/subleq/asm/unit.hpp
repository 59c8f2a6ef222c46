#pragma once

#include "machines/subleq/asm/emitter.hpp"
#include "machines/subleq/asm/scope.hpp"

namespace minuend::esi {

/// The state of one source file's assembly.
struct Unit {
    Unit(Module& shared, const std::vector<std::string>& folders)
        : module(shared), scope(shared), emitter(shared), include_folders(folders) {}

    /// The path of a file named in the current statement: beside its source, in one of the include
    /// folders, or among the built-in firmware. Throws a Mistake, pointing at `place`, if there is none.
    std::string find_file(const std::string& name, const char* place) const;

    Module& module;
    Scope scope;
    Emitter emitter;
    const std::vector<std::string>& include_folders;
    std::uint32_t input = 0; ///< the file in which the current statement is written
};

} // namespace minuend::esi
