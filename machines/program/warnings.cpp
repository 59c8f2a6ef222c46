#include "machines/program/warnings.hpp"

#include "core/diagnostics.hpp"
#include "core/io/resources.hpp"
#include "machines/program/file_kind.hpp"
#include "machines/program_loader.hpp"

#include <set>

namespace minuend {

namespace {

std::string warning_for_file(const std::string& path, std::string_view message) {
    return format_diagnostic({SourceText::from_bytes(path, "")}, "warning", message) + '\n';
}

std::string warnings_for_assembly(const Language& language, const Program& program) {
    std::string warnings;
    std::set<std::string> seen;
    const SourceText* last = nullptr;
    for (const SourceLine& line : program.lines) {
        const Source& source = line.location.source;
        if (source && source.get() != last && !source->name().starts_with(builtin_prefix) &&
            seen.insert(source->name()).second) {
            warnings += language.warn(source);
        }
        last = source.get();
    }
    return warnings;
}

} // namespace

std::string warnings_about(const Registry& registry, const Description& description, const Program& program) {
    const Language* language = find_named(registry.languages, description.language);
    if (program.is_compiled) {
        return "";
    }
    if (!program.lines.empty()) {
        return language != nullptr && language->warn ? warnings_for_assembly(*language, program) : "";
    }
    if (language != nullptr && language->is_source(program.name)) {
        return program.image.empty() ? warning_for_file(program.name, "it holds no instructions or data")
                                     : "";
    }
    const std::string extension = program_extension(program.name);
    const std::string kind = extension == ".dec" || extension == ".hex" ? "" : guess_file_kind(program.image);
    return kind.empty()
               ? ""
               : warning_for_file(program.name, "it is taken as a raw image, but looks like " + kind);
}

} // namespace minuend
