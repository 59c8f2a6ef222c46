#include "machines/esi/compiler/platform.hpp"

#include "core/files.hpp"
#include "core/io/cache.hpp"
#include "core/io/resources.hpp"
#include "core/io/work_folder.hpp"

#include <filesystem>
#include <fmt/format.h>

namespace minuend::esi::compiler {

namespace {

constexpr std::string_view cache_kind = "libraries";

/// The built-in files in and below `folder`, named from there.
std::vector<Resource> files_below(std::string_view folder) {
    std::vector<Resource> files;
    for (const Resource& resource : resources()) {
        if (resource.name.starts_with(folder)) {
            files.push_back({resource.name.substr(folder.size()), resource.bytes});
        }
    }
    return files;
}

std::string cache_key_of(const std::vector<Resource>& files) {
    std::string key;
    for (const Resource& file : files) {
        key += fmt::format("{} {}\n{}", file.name, file.bytes.size(), file.bytes);
    }
    return key;
}

} // namespace

std::string platform_headers() {
    const std::vector<Resource> headers = files_below("firmware/esi/c/include/");
    return cached_file(cache_kind, cache_key_of(headers), ".include", [&](const std::string& folder) {
        for (const Resource& header : headers) {
            const std::filesystem::path path = std::filesystem::path(folder) / header.name;
            prepare_folder(path.parent_path());
            write_file(path, header.bytes);
        }
    });
}

std::string platform_object(const Toolchain& toolchain) {
    const std::vector<Resource> files = files_below("firmware/esi/c/");
    // Without the last two, gcc could turn calloc or memset into a call of itself.
    const Args flags{"-c",           "-O2",
                     "-std=gnu11",   "-D_GNU_SOURCE",
                     "-Iinclude",    "-fno-strict-aliasing",
                     "-fno-builtin", "-fno-tree-loop-distribute-patterns"};
    const std::string key =
        fmt::format("{}{}\n{}", toolchain.identity(), fmt::join(flags, " "), cache_key_of(files));
    return cached_file(cache_kind, key, ".o", [&](const std::string& path) {
        const WorkFolder work;
        Args sources;
        Args objects;
        for (const Resource& file : files) {
            work.write(file.name, file.bytes);
            if (file.name.ends_with(".c")) {
                sources.emplace_back(file.name);
                objects.push_back(stem_of(file.name) + ".o");
            }
        }
        toolchain.run(flags + sources, work.folder());
        toolchain.combine(objects, path, work.folder());
    });
}

} // namespace minuend::esi::compiler
