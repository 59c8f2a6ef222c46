#include "core/io/input_file.hpp"

#include "core/error.hpp"
#include "core/files.hpp"
#include "core/io/descriptor.hpp"
#include "core/io/input_log.hpp"

#include <algorithm>
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

namespace minuend {

InputFile InputFile::open(const std::string& path, std::uint64_t max_held_bytes) {
    struct stat status {};
    if (::stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) {
        return holding(path, read_file(path, max_held_bytes));
    }
    Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
    if (!file || ::fstat(file.get(), &status) != 0) {
        throw Error(fmt::format("cannot read '{}': {}", path, last_system_error()));
    }
    InputLog::note(path);
    InputFile input;
    input.name_ = path;
    input.size_ = status.st_size;
    input.file_ = std::make_shared<const Descriptor>(std::move(file));
    return input;
}

InputFile InputFile::holding(std::string name, Bytes bytes) {
    auto held = std::make_shared<const Bytes>(std::move(bytes));
    InputFile input = viewing(std::move(name), *held);
    input.held_ = std::move(held);
    return input;
}

InputFile InputFile::viewing(std::string name, std::span<const std::uint8_t> bytes) {
    InputFile input;
    input.name_ = std::move(name);
    input.size_ = bytes.size();
    input.bytes_ = bytes;
    return input;
}

std::span<const std::uint8_t> InputFile::read(std::uint64_t offset, std::uint64_t count,
                                              Bytes& buffer) const {
    offset = std::min(offset, size_);
    count = std::min(count, size_ - offset);
    if (!file_) {
        return bytes_.subspan(offset, count);
    }
    buffer.resize(count);
    for (std::uint64_t done = 0; done < count;) {
        const ssize_t got =
            ::pread(file_->get(), &buffer[done], count - done, static_cast<off_t>(offset + done));
        if (got > 0) {
            done += got;
        } else if (got == 0 || errno != EINTR) {
            throw Error(fmt::format("cannot read '{}': {}", name_,
                                    got == 0 ? "it was shortened while in use" : last_system_error()));
        }
    }
    return buffer;
}

} // namespace minuend
