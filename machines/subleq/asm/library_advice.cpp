#include "machines/subleq/asm/library_advice.hpp"

#include "machines/subleq/asm/expander.hpp"

#include <fmt/core.h>

namespace minuend::esi {

std::string LibraryAdvice::advice_for(const std::string& name) {
    // The names that a compiler brings in by itself start so, and no misspelt label pays for the search.
    if (target_.conventions != Conventions::esi || !name.starts_with("__")) {
        return "";
    }
    if (advice_.empty()) {
        advice_["__subleq_syscall"] = "; __subleq_syscall is the entry to the Linux kernel, which no library "
                                      "here has, so this code runs only under ESI Linux";
        read_libraries();
    }
    const auto found = advice_.find(name);
    return found == advice_.end() ? "" : found->second;
}

void LibraryAdvice::read_libraries() {
    constexpr std::pair<const char*, std::string_view> libraries[] = {
        {"builtin:firmware/esi/lib/runtime.s", "the runtime"},
        {"builtin:firmware/esi/lib/libc.s", "a small C library"},
    };
    for (const auto& [path, contents] : libraries) {
        Module library(target_);
        try {
            assemble_source(library, SourceText::read(path), {});
        } catch (const Error&) { // It does not suit this machine.
            continue;
        }
        for (const Name& name : library.names) {
            if (name.value && name.binding != Binding::local) {
                advice_.try_emplace(name.text, fmt::format("; {} has {}", path, contents));
            }
        }
    }
}

} // namespace minuend::esi
