#include "machines/esi/compiler/link_messages.hpp"

#include "machines/esi/compiler/executable.hpp"
#include "machines/esi/compiler/riscv.hpp"

#include <fmt/core.h>

namespace minuend::esi::compiler {

namespace {

void remove_folder(std::string& text, const std::string& folder) {
    for (std::size_t at = 0; (at = text.find(folder, at)) != text.npos;) {
        text.erase(at, text.find_last_of('/', text.find_first_of(": \n", at + folder.size())) + 1 - at);
    }
}

/// ld reports the nearest local label as the function. The section on its next line has the real name.
void name_functions(std::string& text) {
    constexpr std::string_view phrase = "in function `";
    constexpr std::string_view section = "(.text.";
    for (std::size_t at = 0; (at = text.find(phrase, at)) != text.npos;) {
        at += phrase.size();
        const std::size_t end = text.find("':\n", at);
        const std::size_t start = text.find(section, end);
        if (text.compare(at, 2, ".L") != 0 || start == text.npos || start > text.find('\n', end + 3)) {
            continue;
        }
        std::string name =
            text.substr(start + section.size(), text.find('+', start) - start - section.size());
        for (const std::string_view group : {"startup.", "unlikely.", "hot.", "exit."}) {
            name.erase(0, name.starts_with(group) ? group.size() : 0);
        }
        text.replace(at, end - at, source_name(name));
    }
}

} // namespace

std::string rewrite_link_messages(std::string text, const std::string& work_folder) {
    remove_folder(text, work_folder + "/");
    name_functions(text);
    for (Register number = 0; number < reg::count; ++number) {
        if (text.find(fmt::format("undefined reference to `{}'", register_name(number))) != text.npos) {
            return text + "minuend: note: an \"r\" operand of inline assembly cannot be a word; use \"m\"\n";
        }
    }
    return text;
}

} // namespace minuend::esi::compiler
