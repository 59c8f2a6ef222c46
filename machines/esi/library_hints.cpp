#include "machines/esi/target.hpp"
#include "machines/subleq/asm/unit.hpp"

#include <fmt/core.h>

namespace minuend::esi {

subleq_asm::LibraryHints library_hints(const Target& target) {
    subleq_asm::LibraryHints hints;
    hints[system_call_entry] = "; __subleq_syscall is the entry to the Linux kernel, which no library "
                               "here has, so this code runs only under ESI Linux";
    for (const auto& [path, contents] :
         {std::pair(runtime_path, "the runtime"), std::pair(c_library_path, "a small C library")}) {
        Module library(target);
        try {
            assemble_source(library, SourceText::read(path), {});
        } catch (const Error&) { // The library does not assemble for this machine.
            continue;
        }
        for (const subleq_asm::ModuleSymbol& symbol : library.symbols) {
            if (symbol.is_exported()) {
                hints.try_emplace(symbol.name, fmt::format("; {} has {}", path, contents));
            }
        }
    }
    return hints;
}

} // namespace minuend::esi
