#pragma once

#include "core/io/descriptor.hpp"
#include "frontend/terminal/raw_terminal.hpp"
#include "machines/snapshot.hpp"

namespace minuend {

/// The bytes of stdin or of a file, read without blocking. stdin is left alone until the guest first reads.
class ByteInput {
public:
    /// A regular file is read whole, so that a snapshot can hold the rest of it.
    static constexpr std::uint64_t max_file_bytes = 1 << 30;

    /// An empty path or `-` is stdin. `raw` puts a terminal in raw mode: no line editing and no echo.
    ByteInput(const std::string& path, bool raw);

    /// Whether next() would give a byte. After an empty poll(), the next one waits for allow_poll().
    bool has_byte();
    bool has_buffered_byte() const { return next_ < buffer_.size(); }
    Input next();
    /// Whether the next byte has arrived, and cannot be a terminal's key for the end of input.
    bool has_plain_byte() const { return has_buffered_byte() && !terminal_; }
    /// Does what next() does if has_plain_byte().
    std::uint8_t take_plain_byte() { return buffer_[next_++]; }
    /// Whether this byte is next, and has arrived already.
    bool is_next(char byte) const { return has_buffered_byte() && static_cast<char>(buffer_[next_]) == byte; }
    void allow_poll() { may_poll_ = true; }
    /// Adds bytes from elsewhere, such as the window.
    void append(std::string_view text) { buffer_.insert(buffer_.end(), text.begin(), text.end()); }
    /// Records that the guest blocks for input. From then on, Ctrl-D on a raw terminal ends the input.
    void mark_blocking() { guest_blocks_ = true; }
    /// False if no file was named and stdin has given nothing, as when started from a desktop.
    bool has_source() const { return has_source_; }
    /// What to poll() for more; negative if there is nothing to wait on.
    int descriptor() const;
    /// Restores the terminal's settings until the guest's next read.
    void release_terminal() { terminal_.reset(); }
    /// Throws an Error if reading has failed.
    void check() const;

    void save(HostState& state) const;
    /// Continues in the saved run's input file, unless --input names a different one.
    void restore(const HostState& state);

private:
    void refill();

    std::string name_;
    Descriptor file_;
    int source_ = STDIN_FILENO; ///< negative once it has ended
    bool has_source_ = false;
    bool is_terminal_ = false;
    bool wants_raw_;
    std::optional<RawTerminal> terminal_;

    Bytes buffer_;
    std::size_t next_ = 0;
    bool holds_file_ = false; ///< the buffer holds the rest of a file with this size and checksum
    std::uint64_t file_size_ = 0;
    std::uint32_t file_checksum_ = 0;

    bool may_poll_ = true;
    bool guest_blocks_ = false;
    std::string failure_;
};

} // namespace minuend
