#include "frontend/assembler/image_files.hpp"

#include "core/text/line_file.hpp"
#include "core/text/printable.hpp"
#include "core/text/symbol_file.hpp"
#include "frontend/assembler/image_formats.hpp"

#include <filesystem>
#include <set>

namespace minuend::assembler {

namespace {

/// Returns `path` if a file is to be written there: not beside a device or a pipe. An old file must not
/// outlive its image, even if there is nothing to put in a new one.
std::string file_beside(const ImageFiles& paths, const std::string& path, bool has_contents) {
    std::error_code missing;
    const bool is_special =
        paths.image.starts_with("/dev/") || std::filesystem::is_other(paths.image, missing);
    return !is_special && (has_contents || file_exists(path)) ? path : "";
}

} // namespace

void write_image_files(const ImageFiles& paths, const Program& program, unsigned word_bytes,
                       std::vector<FileUse> inputs) {
    const std::string symbols =
        paths.no_symbols || !paths.symbols.empty()
            ? paths.symbols
            : file_beside(paths, symbol_file_of(paths.image), !program.symbols.all().empty());
    const bool keeps_lines = program.is_compiled && !program.lines.empty() && !paths.no_symbols;
    const std::string lines = file_beside(paths, line_file_of(paths.image), keeps_lines);

    std::set<std::string> sources;
    const SourceText* last = nullptr;
    for (const SourceLine& line : program.lines) {
        if (line.location.source && line.location.source.get() != last) {
            last = line.location.source.get();
            sources.insert(last->name());
        }
    }
    for (const std::string& source : sources) {
        inputs.push_back({"a source", source});
    }
    inputs.insert(inputs.end(), {{"-o", paths.image, true},
                                 {"--listing", paths.listing, true},
                                 {"the symbols", symbols, true},
                                 {"the source lines", lines, true}});
    require_distinct_files(std::move(inputs));

    std::vector<OutputFile> files;
    write_image(files.emplace_back(paths.image), program.image, word_bytes);
    if (!paths.listing.empty()) {
        files.emplace_back(paths.listing).write(printable_text(program.listing));
    }
    if (!symbols.empty()) {
        files.emplace_back(symbols).write(format_symbols(program.symbols));
    }
    if (!lines.empty()) {
        files.emplace_back(lines).write(
            format_lines(keeps_lines ? program.lines : std::vector<SourceLine>()));
    }
    commit_together(files);
}

} // namespace minuend::assembler
