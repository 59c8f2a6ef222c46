#include "core/error.hpp"
#include "core/files.hpp"
#include "core/io/descriptor.hpp"
#include "core/io/file_uses.hpp"
#include "core/io/resources.hpp"
#include "core/io/temporary_file.hpp"

#include <algorithm>
#include <charconv>
#include <fcntl.h>
#include <filesystem>
#include <fmt/core.h>
#include <optional>
#include <poll.h>
#include <sys/stat.h>

namespace minuend {
namespace {

constexpr std::size_t output_buffer_size = 1 << 16;

/// The descriptor that a path such as /dev/stdout names. Reopening it would truncate a redirected file.
std::optional<int> inherited_descriptor(std::string_view path) {
    if (path == "/dev/stdout") {
        return STDOUT_FILENO;
    }
    if (path == "/dev/stderr") {
        return STDERR_FILENO;
    }
    for (const std::string_view folder : {"/dev/fd/", "/proc/self/fd/"}) {
        int number = 0;
        if (path.starts_with(folder) && path.size() > folder.size() &&
            std::from_chars(path.begin() + folder.size(), path.end(), number).ptr == path.end()) {
            return number;
        }
    }
    return std::nullopt;
}

/// Writing through a symbolic link replaces the file that it points to.
std::filesystem::path target_of(const std::string& path) {
    std::error_code ignored;
    return std::filesystem::is_symlink(path, ignored) ? true_path(path) : path;
}

/// False if the folder is not writable, or the file is a mount point.
bool can_be_replaced(const std::filesystem::path& target, const struct stat& status) {
    const std::filesystem::path folder = target.parent_path() / ".";
    struct stat around {};
    return ::access(folder.c_str(), W_OK) == 0 && ::stat(folder.c_str(), &around) == 0 &&
           around.st_dev == status.st_dev;
}

} // namespace

struct OutputFile::State {
    std::string path;
    Mode mode = Mode::atomic;
    std::filesystem::path target; ///< the file to be replaced; empty when writing in place
    std::optional<TemporaryFile> temporary;
    std::optional<mode_t> old_permissions;
    Descriptor file;
    std::string buffer;
    bool committed = false;
    std::string failure; ///< once data is lost, no later commit may succeed

    ~State() {
        if (target.empty()) {
            send(buffer);
        }
    }

    void require(bool success) {
        if (!success && failure.empty()) {
            failure = fmt::format("cannot write '{}': {}", path, last_system_error());
        }
        if (!failure.empty()) {
            throw Error(failure);
        }
    }

    void open() {
        if (const auto number = inherited_descriptor(path)) {
            file = Descriptor(::fcntl(*number, F_DUPFD_CLOEXEC, 0));
            require(bool(file));
            return;
        }
        struct stat status {};
        const bool exists = ::stat(path.c_str(), &status) == 0;
        require(exists || (errno == ENOENT && !path.empty()));
        if (exists && (!S_ISREG(status.st_mode) ||
                       (mode == Mode::growing && !can_be_replaced(target_of(path), status)))) {
            file = Descriptor(::open(path.c_str(), O_WRONLY | O_TRUNC | O_CLOEXEC));
            require(bool(file));
            return;
        }
        if (exists) {
            require(::access(path.c_str(), W_OK) == 0);
            old_permissions = status.st_mode & 0777;
        }
        target = target_of(path);
        // Check that it can be created, but hold no descriptor or name until there is data to write.
        create_temporary();
        file.close();
        temporary.reset();
    }

    void create_temporary() {
        require(temporary.emplace(target).descriptor() >= 0);
        // Closing the duplicate reports delayed write errors, and leaves the temporary file open and locked.
        file = Descriptor(::fcntl(temporary->descriptor(), F_DUPFD_CLOEXEC, 0));
        require(bool(file));
        if (old_permissions) {
            ::fchmod(file.get(), *old_permissions);
        }
    }

    bool send(std::string_view data) const {
        while (!data.empty()) {
            const ssize_t count = ::write(file.get(), data.data(), data.size());
            if (count >= 0) {
                data.remove_prefix(count);
            } else if (errno == EAGAIN) {
                pollfd room{file.get(), POLLOUT, 0};
                ::poll(&room, 1, -1);
            } else if (errno != EINTR) {
                return false;
            }
        }
        return true;
    }

    void drain(std::string_view more = {}) {
        require(true);
        if (!file && !committed) {
            create_temporary();
        }
        const bool sent = send(buffer) && send(more);
        buffer.clear();
        require(sent);
    }

    void replace_target() {
        if (temporary) {
            require(temporary->replace_target());
            temporary.reset();
            target.clear();
        }
    }
};

OutputFile::OutputFile(const std::string& path, Mode mode) : state_(std::make_unique<State>()) {
    if (path.starts_with(builtin_prefix)) {
        throw Error(fmt::format("cannot write '{}': built-in files are read-only", path));
    }
    state_->path = path;
    state_->mode = mode;
    state_->open();
}

OutputFile::OutputFile(OutputFile&&) noexcept = default;
OutputFile& OutputFile::operator=(OutputFile&&) noexcept = default;
OutputFile::~OutputFile() = default;

const std::string& OutputFile::path() const {
    return state_->path;
}

void OutputFile::write(std::string_view text) {
    if (state_->buffer.size() + text.size() < output_buffer_size) {
        state_->buffer += text;
    } else {
        state_->drain(text);
    }
}

void OutputFile::write(std::span<const std::uint8_t> bytes) {
    write(as_text(bytes));
}

void OutputFile::rewrite_start(std::span<const std::uint8_t> bytes) {
    state_->drain();
    if (state_->temporary) {
        state_->require(::pwrite(state_->file.get(), bytes.data(), bytes.size(), 0) == std::ssize(bytes));
    }
}

void OutputFile::flush() {
    state_->drain();
    if (state_->mode == Mode::growing) {
        state_->replace_target();
    }
}

void OutputFile::commit() {
    State& state = *state_;
    state.drain();
    if (std::exchange(state.committed, true)) {
        return;
    }
    if (state.old_permissions) {
        // The new contents must be on the disk before they replace the old.
        state.require(::fdatasync(state.file.get()) == 0 || errno == EINVAL);
    }
    state.require(state.file.close());
    state.replace_target();
}

void commit_together(std::span<OutputFile> files) {
    std::ranges::for_each(files, &OutputFile::flush);
    std::ranges::for_each(files, &OutputFile::commit);
}

void write_file(const std::string& path, std::string_view text) {
    OutputFile file(path);
    file.write(text);
    file.commit();
}

void write_file(const std::string& path, std::span<const std::uint8_t> bytes) {
    write_file(path, as_text(bytes));
}

} // namespace minuend
