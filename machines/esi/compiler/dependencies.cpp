#include "machines/esi/compiler/dependencies.hpp"

#include "core/files.hpp"
#include "core/io/input_log.hpp"
#include "core/source.hpp"

#include <algorithm>

namespace minuend::esi::compiler {

Words dependency_flags(const Words& flags, const std::string& path) {
    const bool has_own = std::ranges::any_of(
        flags, [](const std::string& flag) { return flag.starts_with("-M") || flag.starts_with("-Wp,-M"); });
    return has_own ? Words() : Words{"-MMD", "-MT", "x", "-MF", path};
}

void note_dependencies(const std::string& path) {
    if (!file_exists(path)) {
        return;
    }
    const Bytes bytes = read_file(path, SourceText::max_bytes);
    std::string_view rule = as_text(bytes);
    rule.remove_prefix(rule.find(':') + 1);
    // The names are quoted for make.
    for (std::string name; !rule.empty(); rule.remove_prefix(1)) {
        if (rule.starts_with("\\ ") || rule.starts_with("\\#") || rule.starts_with("$$")) {
            rule.remove_prefix(1);
            name += rule.front();
        } else if (rule.front() != ' ' && rule.front() != '\n' && !rule.starts_with("\\\n")) {
            name += rule.front();
        } else if (!name.empty()) {
            InputLog::note(name);
            name.clear();
        }
    }
}

} // namespace minuend::esi::compiler
