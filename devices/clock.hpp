#pragma once

#include "devices/device_types.hpp"

namespace minuend {

/// Four words of RAM. Reading the first as the source sets them to the time: seconds since 1970 (low
/// word, then high word), nanoseconds, and 0. On a narrow machine each keeps its low bits.
class Clock : public Device {
public:
    /// With three `words`, the last is left to another device.
    explicit Clock(Board& board, std::uint64_t words = 4) : board_(board), words_(words) {}

    Role role() const override { return Role::snooper; }
    std::uint64_t words() const override { return words_; }
    void connect(Bus& /*bus*/, std::span<std::uint8_t> covered) override { cells_ = covered; }
    Word read(std::uint64_t offset, TransferKind kind) override;

private:
    Board& board_;
    std::uint64_t words_;
    std::span<std::uint8_t> cells_;
};

} // namespace minuend
