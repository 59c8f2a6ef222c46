#include "machines/esi/compiler/dependencies.hpp"

#include "core/files.hpp"
#include "core/io/input_log.hpp"
#include "core/source.hpp"

namespace minuend::esi::compiler {

Args without_dependency_flags(const Args& flags) {
    Args kept;
    for (std::size_t index = 0; index < flags.size(); ++index) {
        const std::string& flag = flags[index];
        if (flag == "-MF" || flag == "-MT" || flag == "-MQ") {
            ++index;
        } else if (!flag.starts_with("-M") && !flag.starts_with("-Wp,-M")) {
            kept.push_back(flag);
        }
    }
    return kept;
}

Args dependency_flags(const Args& flags, const std::string& path) {
    return without_dependency_flags(flags) == flags ? Args{"-MMD", "-MT", "x", "-MF", path} : Args();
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
