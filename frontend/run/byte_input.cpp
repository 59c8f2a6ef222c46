#include "frontend/run/byte_input.hpp"

#include "core/files.hpp"
#include "core/io/compression.hpp"

#include <fcntl.h>
#include <filesystem>
#include <poll.h>

namespace minuend {

ByteInput::ByteInput(const std::string& path, bool raw) : name_("stdin"), wants_raw_(raw) {
    if (path.empty() || path == "-") {
        is_terminal_ = isatty(STDIN_FILENO) != 0;
        return;
    }
    name_ = "'" + path + "'";
    has_source_ = true;
    if (std::error_code ignored; std::filesystem::is_other(path, ignored)) { // a pipe or a device
        file_ = Descriptor(open(path.c_str(), O_RDONLY | O_CLOEXEC));
        if (!file_) {
            throw Error("cannot read " + name_ + ": " + last_system_error());
        }
        source_ = file_.get();
        return;
    }
    buffer_ = read_file(path, max_file_bytes);
    source_ = -1;
    holds_file_ = true;
    file_size_ = buffer_.size();
    file_checksum_ = checksum(buffer_);
}

bool ByteInput::has_byte() {
    if (next_ == buffer_.size() && source_ >= 0 && may_poll_) {
        refill();
        may_poll_ = next_ < buffer_.size();
    }
    return next_ < buffer_.size();
}

Input ByteInput::next() {
    if (!has_byte()) {
        return {source_ < 0 ? Input::Status::ended : Input::Status::pending};
    }
    const std::uint8_t byte = buffer_[next_++];
    if (terminal_ && guest_blocks_ && static_cast<char>(byte) == terminal_->end_key()) {
        source_ = -1;
        next_ = buffer_.size();
        return {Input::Status::ended};
    }
    return {Input::Status::ready, byte};
}

void ByteInput::refill() {
    if (descriptor() < 0) {
        return;
    }
    if (is_terminal_ && wants_raw_ && !terminal_) {
        terminal_.emplace();
    }
    pollfd request{source_, POLLIN, 0};
    if (poll(&request, 1, 0) <= 0) {
        return;
    }
    holds_file_ = false;
    next_ = 0;
    buffer_.resize(1 << 16);
    const ssize_t count = read(source_, buffer_.data(), buffer_.size());
    const int error = count < 0 ? errno : 0;
    // A closed stdin or a hung-up terminal ends the input without an error.
    if (error != 0 && error != EINTR && error != EAGAIN && error != EBADF && !is_terminal_) {
        failure_ = last_system_error();
    }
    buffer_.resize(std::max<ssize_t>(count, 0));
    has_source_ |= count > 0;
    if (count <= 0 && error != EINTR && error != EAGAIN) {
        source_ = -1;
    }
}

int ByteInput::descriptor() const {
    return is_terminal_ && !RawTerminal::is_foreground() ? -1 : source_;
}

void ByteInput::check() const {
    if (!failure_.empty()) {
        throw Error("cannot read " + name_ + ": " + failure_);
    }
}

void ByteInput::save(HostState& state) const {
    if (holds_file_) {
        state.unread_input.assign(buffer_.begin() + static_cast<std::ptrdiff_t>(next_), buffer_.end());
        state.input_size = file_size_;
        state.input_checksum = file_checksum_;
    }
}

void ByteInput::restore(const HostState& state) {
    const bool same_file = file_size_ == state.input_size && file_checksum_ == state.input_checksum;
    if (file_ || (holds_file_ && !same_file)) {
        return;
    }
    buffer_ = state.unread_input;
    next_ = 0;
    holds_file_ = true;
    file_size_ = state.input_size;
    file_checksum_ = state.input_checksum;
}

} // namespace minuend
