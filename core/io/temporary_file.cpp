#include "core/io/temporary_file.hpp"

#include "core/io/compression.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>

namespace minuend {

namespace {

std::string path_through_proc(const Descriptor& file) {
    return fmt::format("/proc/self/fd/{}", file.get());
}

bool is_name_of(const std::string& name, const Descriptor& file) {
    struct stat named {};
    struct stat opened {};
    return ::lstat(name.c_str(), &named) == 0 && ::fstat(file.get(), &opened) == 0 &&
           named.st_dev == opened.st_dev && named.st_ino == opened.st_ino;
}

/// False if there is no such file.
bool remove_if_abandoned(const std::string& name) {
    const Descriptor file(::open(name.c_str(), O_WRONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC));
    if (file && ::flock(file.get(), LOCK_EX | LOCK_NB) == 0 && is_name_of(name, file)) {
        ::unlink(name.c_str());
    }
    return bool(file);
}

} // namespace

TemporaryFile::TemporaryFile(std::filesystem::path target, Naming naming) : target_(std::move(target)) {
    for (unsigned attempt = 0; remove_if_abandoned(name_for(attempt)); ++attempt) {
    }
    if (naming == Naming::late) {
        file_ =
            Descriptor(::open((target_.parent_path() / ".").c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666));
    }
    if (file_ && ::access(path_through_proc(file_).c_str(), F_OK) == 0) {
        ::flock(file_.get(), LOCK_EX | LOCK_NB);
    } else {
        file_.close();
        create_named();
    }
}

TemporaryFile::~TemporaryFile() {
    if (!name_.empty()) {
        ::unlink(name_.c_str());
    }
}

std::string TemporaryFile::name_for(unsigned attempt) const {
    const std::string name = target_.filename();
    const std::uint32_t digest = checksum({reinterpret_cast<const std::uint8_t*>(name.data()), name.size()});
    return target_.parent_path() / fmt::format(".minuend-{:08x}-{}.tmp", digest, attempt);
}

void TemporaryFile::create_named() {
    for (unsigned attempt = 0; !file_; ++attempt) {
        std::string name = name_for(attempt);
        Descriptor file(::open(name.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
        if (!file && errno != EEXIST) {
            return;
        }
        // Until it is locked, another writer may remove it as abandoned.
        if (file && (::flock(file.get(), LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) &&
            is_name_of(name, file)) {
            file_ = std::move(file);
            name_ = std::move(name);
        }
    }
}

bool TemporaryFile::link_as(const std::string& name) const {
    return ::linkat(AT_FDCWD, path_through_proc(file_).c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) ==
           0;
}

bool TemporaryFile::replace_target() {
    if (name_.empty() && link_as(target_)) {
        return true;
    }
    // A link cannot replace a file, but a rename can.
    for (unsigned attempt = 0; name_.empty(); ++attempt) {
        if (std::string name = name_for(attempt); link_as(name)) {
            name_ = std::move(name);
        } else if (errno != EEXIST) {
            return false;
        }
    }
    if (::rename(name_.c_str(), target_.c_str()) != 0) {
        return false;
    }
    name_.clear();
    return true;
}

} // namespace minuend
