#pragma once

#include <string>
#include <string_view>

namespace minuend {

/// Buffers the guest's output to stdout. Engines cannot handle exceptions, so check() reports failures.
class GuestOutput {
public:
    GuestOutput() = default;
    GuestOutput(const GuestOutput&) = delete;
    GuestOutput& operator=(const GuestOutput&) = delete;
    ~GuestOutput() { flush(); }

    void write(std::string_view bytes) {
        buffer_ += bytes;
        if (buffer_.size() >= buffer_bytes) {
            flush();
        }
    }
    bool empty() const { return buffer_.empty(); }
    /// Blocks until all is written. After Ctrl-C, drops the output if the reader has stalled.
    void flush();
    /// Throws an Error if writing has failed.
    void check() const;

private:
    static constexpr std::size_t buffer_bytes = 1 << 16;

    std::string buffer_;
    std::string failure_;
    bool reader_stalled_ = false;
};

} // namespace minuend
