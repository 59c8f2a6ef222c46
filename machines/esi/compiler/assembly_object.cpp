#include "machines/esi/compiler/assembly_object.hpp"

#include "core/error.hpp"

#include <filesystem>
#include <fmt/core.h>

namespace minuend::esi::compiler {

namespace {

// The leading 0x7F keeps a C string with the same words from matching.
constexpr std::string_view assembly_signature = "\177minuend-assembly ";
constexpr std::string_view assembly_version = "1";

} // namespace

std::string pack_assembly(const AssemblySource& source) {
    const auto field = [](const std::string& text) { return text + '\0'; };
    const auto path_field = [&](const std::string& path) { return field(std::filesystem::absolute(path)); };
    std::string packed = field(fmt::format("{}{}", assembly_signature, assembly_version));
    packed += path_field(source.name) + field(source.text);
    for (const std::string& folder : source.include_folders) {
        packed += path_field(folder);
    }
    return packed + '\0';
}

std::vector<AssemblySource> unpack_assembly(const Bytes& file, const std::string& path) {
    std::vector<AssemblySource> sources;
    const std::string_view bytes = as_text(file);
    std::size_t at = 0;
    const auto field = [&] {
        const std::size_t end = bytes.find('\0', at);
        if (end == bytes.npos) {
            throw Error(fmt::format("'{}' is damaged: the assembly in it is cut short", path));
        }
        std::string text(bytes.substr(at, end - at));
        at = end + 1;
        return text;
    };
    while ((at = bytes.find(assembly_signature, at)) != bytes.npos) {
        at += assembly_signature.size();
        if (const std::string version = field(); version != assembly_version) {
            throw Error(fmt::format("'{}' holds assembly of version '{}', and Minuend reads version {}", path,
                                    version.substr(0, 20), assembly_version));
        }
        AssemblySource& source = sources.emplace_back();
        source.name = field();
        source.text = field();
        for (std::string folder = field(); !folder.empty(); folder = field()) {
            source.include_folders.push_back(folder);
        }
    }
    return sources;
}

} // namespace minuend::esi::compiler
