#include "machines/program_loader.hpp"

#include "core/files.hpp"
#include "core/io/compression.hpp"
#include "core/numbers.hpp"
#include "core/text/debug_files.hpp"
#include "machines/esi/elf_program.hpp"
#include "machines/program/file_kind.hpp"
#include "machines/program/text_image.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend {

namespace {

bool is_named_as_compressed(std::string_view path) {
    return unpacked_path(path) != path;
}

/// Whether a file that failed to unpack is a raw image that only starts like a compressed one. Any
/// bytes make a program for a byte-wide machine, and gzip's signature is short enough to occur by chance.
bool is_raw_after_all(const DecompressionError& error, Compression compression, const BusShape& shape) {
    using Cause = DecompressionError::Cause;
    return error.cause != Cause::too_large &&
           (shape.word_bytes() == 1 ||
            (compression == Compression::gzip && error.cause == Cause::unreadable_start));
}

Bytes read_unpacked(const std::string& path, const BusShape& shape, const LoadProgress& progress) {
    Bytes bytes = read_file(path, max_image_bytes);
    const bool named = is_named_as_compressed(path);
    const std::optional<Compression> compression = compression_of(bytes);
    if (!compression) {
        if (named && !bytes.empty()) {
            throw Error(
                fmt::format("'{}' is named as compressed, but holds no xz, gzip, zstd or bzip2 data", path));
        }
        return bytes;
    }
    try {
        return decompress(bytes, *compression, max_image_bytes, progress);
    } catch (const DecompressionError& error) {
        if (named || !is_raw_after_all(error, *compression, shape)) {
            throw Error(fmt::format("'{}' {}", path, error.what()));
        }
    }
    return bytes;
}

bool is_named_as_source(const Registry& registry, std::string_view path) {
    const FileType* type = file_type_of(registry, path);
    return type != nullptr && type->is_source;
}

/// Any bytes can be an image, so source and YAML files are refused by their extensions.
void refuse_by_name(const Registry& registry, const std::string& path, const Description& description) {
    if (is_named_as_source(registry, path)) {
        throw Error(fmt::format("'{}' is source, but {}", path,
                                description.language.empty()
                                    ? fmt::format("machine '{}' has no 'language'", description.name)
                                    : fmt::format("not in the language of machine '{}'", description.name)));
    }
    if (program_extension(path) == ".yaml" || program_extension(path) == ".yml") {
        throw Error(fmt::format(
            "'{}' is YAML, not a program; a description goes after -m, and a suite to 'minuend test'", path));
    }
}

void refuse_by_signature(const std::string& path, const Bytes& bytes, const BusShape& shape) {
    constexpr std::pair<std::string_view, std::string_view> stored_formats[] = {
        {"snapshot", "--restore"},
        {"recording", "--replay"},
        {"soup checkpoint", "'minuend soup --restore'"}};
    for (const auto& [kind, option] : stored_formats) {
        if (as_text(bytes).starts_with(fmt::format("minuend {} ", kind))) {
            throw Error(fmt::format("'{}' is a {}, not a program; give it to {}", path, kind, option));
        }
    }
    if (shape.word_bytes() > 1 && as_text(bytes).starts_with("\177ELF")) {
        throw Error(fmt::format(
            "'{}' holds an ELF file, which can be linked only from a plain file and for ESI", path));
    }
}

Bytes read_image(const std::string& path, const BusShape& shape, const LoadProgress& progress) {
    Bytes bytes = read_unpacked(path, shape, progress);
    const std::string extension = program_extension(path);
    if (extension != ".dec" && extension != ".hex") {
        refuse_by_signature(path, bytes, shape);
        return bytes;
    }
    const Source text = SourceText::from_bytes(path, as_text(bytes));
    return extension == ".dec" ? parse_decimal_image(text, shape.word_bits) : parse_hex_image(text);
}

bool memory_follows_program(const Description& description) {
    return std::ranges::any_of(description.devices, [](const Component& device) {
        const Node* size = device.settings.node().find("size");
        return size != nullptr && size->text == "program";
    });
}

void check_image(const Program& program, const Description& description, const BusShape& shape) {
    if (program.image.empty() && !memory_follows_program(description)) {
        throw Error(fmt::format("'{}' is empty", program.name));
    }
    if (shape.word_bytes() > 1 && program.image.size() % shape.word_bytes() != 0) {
        if (const std::string kind = guess_file_kind(program.image); !kind.empty()) {
            throw Error(fmt::format("'{}' is no image of {}-bit words, and looks like {}", program.name,
                                    shape.word_bits, kind));
        }
        throw Error(fmt::format("'{}' is truncated: its {} bytes are not a whole number of {}-bit words",
                                program.name, with_commas(program.image.size()), shape.word_bits));
    }
}

} // namespace

std::string program_extension(std::string_view path) {
    return extension_of(unpacked_path(path));
}

const FileType* file_type_of(const Registry& registry, std::string_view path) {
    // A program for ESI's Linux was built against the original VM, which rounds unaligned pointers.
    static const FileType linux_program{.machine = "esi-napkin", .is_ambiguous = true};
    for (const std::string& extension : {program_extension(path), std::string()}) {
        const auto& types = registry.file_types;
        const auto found = std::ranges::find(types.rbegin(), types.rend(), extension, &FileType::extension);
        if (found != types.rend()) {
            return found->machine == "esi" && esi::is_elf_with_imports(std::string(path)) ? &linux_program
                                                                                          : &*found;
        }
    }
    return nullptr;
}

Program load_program(const Registry& registry, const Description& description, const std::string& path,
                     const LoadProgress& progress) {
    if (is_named_as_compressed(path) && is_named_as_source(registry, path)) {
        throw Error(fmt::format("'{}' is compressed source; unpack it first", path));
    }
    if (description.language == "esi" && subleq_asm::is_elf_file(path)) {
        return esi::link_for_running(subleq_asm::read_input(path), esi::make_target(description));
    }
    Program program;
    const Language* language = find_named(registry.languages, description.language);
    if (language != nullptr && language->is_source(path)) {
        program = language->assemble({.paths = {path}}, description);
        program.name = path;
        return program;
    }
    refuse_by_name(registry, path, description);
    const BusShape shape =
        find_named(registry.cpus, description.cpu.type)->bus_shape(description.cpu.settings);
    program.name = path;
    program.image = read_image(path, shape, progress);
    check_image(program, description, shape);
    program.symbols = read_symbols_of(path);
    program.lines = read_lines_of(path);
    program.is_compiled = !program.lines.empty();
    return program;
}

} // namespace minuend
