#include "core/io/cache.hpp"

#include "core/error.hpp"
#include "core/files.hpp"
#include "core/io/compression.hpp"
#include "core/io/descriptor.hpp"

#include <cerrno>
#include <cstdlib>
#include <fcntl.h>
#include <filesystem>
#include <fmt/core.h>
#include <set>
#include <sys/file.h>
#include <unistd.h>

namespace minuend {
namespace {

std::string_view environment_value(const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr ? value : "";
}

std::filesystem::path cache_folder(std::string_view kind) {
    std::filesystem::path base = environment_value("XDG_CACHE_HOME");
    if (base.empty()) {
        if (environment_value("HOME").empty()) {
            throw Error(fmt::format("there is nowhere to keep built {}: set XDG_CACHE_HOME or HOME", kind));
        }
        base = std::filesystem::path(environment_value("HOME")) / ".cache";
    }
    return std::filesystem::absolute(base) / "minuend" / kind;
}

[[noreturn]] void fail_to_cache(const std::filesystem::path& folder, std::string_view cause) {
    throw Error(fmt::format("cannot keep built {} in {}: {}; XDG_CACHE_HOME chooses another place",
                            folder.filename().string(), folder.string(), cause));
}

/// Held until the descriptor is closed.
Descriptor lock_entry(const std::filesystem::path& entry) {
    Descriptor lock(open((entry.string() + ".lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666));
    if (!lock) {
        fail_to_cache(entry.parent_path(), last_system_error());
    }
    while (flock(lock.get(), LOCK_EX) != 0 && errno == EINTR) {
    }
    return lock;
}

/// The size and checksum of a file, or of each file in a folder.
std::string manifest_of(const std::filesystem::path& entry) {
    if (!std::filesystem::is_directory(entry)) {
        const Bytes bytes = read_file(entry, unlimited);
        return fmt::format("{} {:08x}\n", bytes.size(), checksum(bytes));
    }
    std::string manifest;
    for (const auto& file : std::set<std::filesystem::path>(std::filesystem::directory_iterator(entry), {})) {
        manifest += fmt::format("{} {}", file.filename().string(), manifest_of(file));
    }
    return manifest;
}

/// A crash or a full disk may leave a file truncated, and loading a truncated library would crash.
bool is_intact(const std::string& entry) {
    try {
        const Bytes manifest = read_file(entry + ".sum", unlimited);
        return as_text(manifest) == manifest_of(entry);
    } catch (const std::runtime_error&) {
        return false;
    }
}

} // namespace

std::string cached_file(std::string_view kind, std::string_view key, std::string_view extension,
                        const std::function<void(const std::string& path)>& make) {
    const std::filesystem::path folder = cache_folder(kind);
    std::string entry =
        folder / fmt::format("{:016x}-{:x}{}", std::hash<std::string_view>{}(key), key.size(), extension);
    if (is_intact(entry)) {
        return entry;
    }
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    if (error) {
        fail_to_cache(folder, error.message());
    }
    const Descriptor lock = lock_entry(entry);
    if (!is_intact(entry)) {
        const std::string partial = entry + ".part";
        std::filesystem::remove_all(partial, error);
        make(partial);
        std::filesystem::remove_all(entry, error);
        write_file(entry + ".sum", manifest_of(partial));
        std::filesystem::rename(partial, entry, error);
        if (error) {
            fail_to_cache(folder, error.message());
        }
    }
    return entry;
}

} // namespace minuend
