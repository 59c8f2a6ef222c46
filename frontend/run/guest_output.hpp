#pragma once

#include <string>
#include <string_view>

namespace minuend {

/// The guest's bytes on their way to stdout. A failure is kept for check(), not thrown into an engine.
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
    /// Waits for a slow reader, but after Ctrl-C no longer for one that has stopped reading.
    void flush();
    /// Throws an Error if writing has failed.
    void check() const;

private:
    static constexpr std::size_t buffer_bytes = 1 << 16;

    std::string buffer_;
    std::string failure_;
    bool abandoned_ = false;
};

} // namespace minuend
