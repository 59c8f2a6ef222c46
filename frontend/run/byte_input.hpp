#pragma once

#include "core/io/descriptor.hpp"
#include "frontend/terminal/raw_terminal.hpp"
#include "machines/snapshot.hpp"

namespace minuend {

/// The bytes of stdin or of a file, read without ever blocking. Nothing is touched until the guest asks.
class ByteInput {
public:
    /// A regular file is read whole, so that a snapshot can hold the rest of it.
    static constexpr std::uint64_t max_file_bytes = 1 << 30;

    /// An empty path or `-` is stdin. `raw` takes a terminal's keys one by one, with no echo.
    ByteInput(const std::string& path, bool raw);

    /// Whether next() would give a byte. Asks the system at most once in vain between calls of rearm().
    bool has_byte();
    Input next();
    void rearm() { may_ask_ = true; }
    /// Adds bytes from elsewhere, such as the window.
    void append(std::string_view text);
    /// The guest has blocked for want of input. For such a guest, Ctrl-D on a raw terminal ends it.
    void note_awaited() { awaited_ = true; }
    /// False if no file was named and stdin has given nothing, as when started from a desktop.
    bool has_source() const { return has_source_; }
    /// What to poll() for more; negative if there is nothing to wait on.
    int descriptor() const;
    /// Gives the terminal its old settings back, until the guest next asks.
    void release_terminal() { terminal_.reset(); }
    /// Throws an Error if reading has failed.
    void check() const;

    void save(HostState& state) const;
    /// Carries on in the saved run's input file, unless another has been named.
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
    bool holds_file_ = false; ///< the buffer is the end of a file, with this size and checksum
    std::uint64_t file_size_ = 0;
    std::uint32_t file_checksum_ = 0;

    bool may_ask_ = true;
    bool awaited_ = false;
    std::string failure_;
};

} // namespace minuend
