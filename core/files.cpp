#include "core/files.hpp"

#include "core/error.hpp"
#include "core/huge_pages.hpp"
#include "core/io/descriptor.hpp"
#include "core/io/input_log.hpp"
#include "core/io/read_timeout.hpp"
#include "core/io/resources.hpp"
#include "core/numbers.hpp"
#include "core/text/unicode.hpp"

#include <algorithm>
#include <cerrno>
#include <fcntl.h>
#include <filesystem>
#include <fmt/core.h>
#include <sys/stat.h>

namespace minuend {
namespace {

const Resource* find_resource(std::string_view path) {
    path.remove_prefix(builtin_prefix.size());
    const auto all = resources();
    const auto found = std::ranges::find(all, path, &Resource::name);
    return found == all.end() ? nullptr : &*found;
}

[[noreturn]] void fail_to_read(const std::string& path, std::string_view cause) {
    throw Error(fmt::format("cannot read '{}': {}", path, cause));
}

void check_file_size(const std::string& path, std::uint64_t size, std::uint64_t max_bytes) {
    if (size > max_bytes) {
        fail_to_read(path, "it is larger than the limit of " + format_bytes(max_bytes));
    }
}

Bytes read_resource(const std::string& path, std::uint64_t max_bytes) {
    const Resource* resource = find_resource(path);
    if (resource == nullptr) {
        fail_to_read(path, "there is no such built-in file");
    }
    check_file_size(path, resource->bytes.size(), max_bytes);
    return {resource->bytes.begin(), resource->bytes.end()};
}

} // namespace

Bytes read_file(const std::string& path, std::uint64_t max_bytes) {
    if (path.starts_with(builtin_prefix)) {
        return read_resource(path, max_bytes);
    }
    // With a timeout, the open must not block: opening a FIFO waits for a writer.
    ReadTimeout* timeout = ReadTimeout::current();
    const ReadTimeout::Clock::time_point start = ReadTimeout::Clock::now();
    const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC | (timeout != nullptr ? O_NONBLOCK : 0)));
    struct stat status {};
    if (!file || ::fstat(file.get(), &status) != 0) {
        fail_to_read(path, last_system_error());
    }
    InputLog::note(path);
    Bytes bytes;
    if (S_ISREG(status.st_mode)) {
        check_file_size(path, status.st_size, max_bytes);
        reserve_densely(bytes, status.st_size);
    }
    Bytes block(1 << 16);
    while (true) {
        if (timeout != nullptr && !S_ISREG(status.st_mode) && !timeout->await(file.get(), start)) {
            fail_to_read(path, "it did not end in time");
        }
        const ssize_t count = ::read(file.get(), block.data(), block.size());
        if (count == 0) {
            return bytes;
        }
        if (count > 0) {
            check_file_size(path, bytes.size() + count, max_bytes);
            bytes.insert(bytes.end(), block.begin(), block.begin() + count);
        } else if (errno != EINTR && errno != EAGAIN) {
            fail_to_read(path, last_system_error());
        }
    }
}

bool file_exists(const std::string& path) {
    if (path.starts_with(builtin_prefix)) {
        return find_resource(path) != nullptr;
    }
    struct stat status {};
    return ::stat(path.c_str(), &status) == 0 && !S_ISDIR(status.st_mode);
}

std::string extension_of(std::string_view path) {
    return lower_case(std::filesystem::path(path).extension().string());
}

std::string stem_of(std::string_view path) {
    return std::filesystem::path(path).stem();
}

std::string path_beside(std::string_view file, std::string_view name) {
    if (name.starts_with(builtin_prefix)) {
        return path_beside(builtin_prefix, name.substr(builtin_prefix.size()));
    }
    std::string prefix;
    if (file.starts_with(builtin_prefix) && !name.starts_with('/')) {
        prefix = builtin_prefix;
        file.remove_prefix(builtin_prefix.size());
    }
    return prefix + (std::filesystem::path(file).parent_path() / name).lexically_normal().string();
}

std::vector<std::string> builtin_stems(std::string_view folder, std::string_view extension) {
    std::vector<std::string> stems;
    for (const Resource& resource : resources()) {
        if (resource.name.substr(0, resource.name.rfind('/') + 1) == folder &&
            resource.name.ends_with(extension)) {
            stems.push_back(stem_of(resource.name));
        }
    }
    std::ranges::sort(stems);
    return stems;
}

void prepare_folder(const std::string& path) {
    std::error_code problem;
    std::filesystem::create_directories(path, problem);
    if (problem || ::access(path.c_str(), W_OK | X_OK) != 0) {
        throw Error(fmt::format("cannot write in the folder '{}': {}", path,
                                problem ? problem.message() : last_system_error()));
    }
}

} // namespace minuend
