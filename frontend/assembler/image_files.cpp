#include "frontend/assembler/image_files.hpp"

#include "core/error.hpp"
#include "core/files.hpp"
#include "core/io/compression.hpp"
#include "core/text/debug_files.hpp"
#include "core/text/printable.hpp"
#include "core/words.hpp"

#include <filesystem>
#include <fmt/core.h>
#include <set>

namespace minuend::assembler {

namespace {

/// Returns `path` if that companion file is to be written, or else "". A device or a pipe gets none. An
/// existing one is rewritten even if it will be empty, so that it is not stale.
std::string file_beside(const ImageFiles& paths, const std::string& path, bool has_contents) {
    std::error_code missing;
    const bool is_special =
        paths.image.starts_with("/dev/") || std::filesystem::is_other(paths.image, missing);
    return !is_special && (has_contents || file_exists(path)) ? path : "";
}

/// The extension chooses the format: a signed number on each line, 16 hexadecimal bytes on each, or raw
/// bytes.
void write_image(OutputFile& file, const Bytes& image, unsigned word_bytes) {
    const std::string extension = extension_of(file.path());
    if (unpacked_path(file.path()) != file.path()) {
        throw Error(fmt::format("cannot write '{}': write a plain image, and compress that", file.path()));
    }
    if (extension == ".dec") {
        for (std::size_t at = 0; at < image.size(); at += word_bytes) {
            file.write(fmt::format("{}\n", sign_extend(load_word(&image[at], word_bytes), 8 * word_bytes)));
        }
    } else if (extension == ".hex") {
        for (std::size_t at = 0; at < image.size(); ++at) {
            file.write(
                fmt::format("{:02x}{}", image[at], at % 16 == 15 || at + 1 == image.size() ? '\n' : ' '));
        }
    } else {
        file.write(image);
    }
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

    std::set<const SourceText*> seen{nullptr};
    for (const SourceLine& line : program.lines) {
        if (seen.insert(line.location.source.get()).second) {
            inputs.push_back({"a source", line.location.source->name()});
        }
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
