#pragma once

#include "devices/device_types.hpp"

#include <array>

namespace minuend {

/// One word. Reading it as the source takes a byte of input; writing it prints the low byte.
class Console final : public Device {
public:
    Console(const Settings& settings, Board& board);

    /// Lets the host deliver key events through this port, in place of bytes.
    void attach_keyboard() { channel_ = Channel::bytes_or_keys; }

    std::uint64_t words() const override { return 1; }
    Readiness poll(std::uint64_t offset, TransferKind kind) override;
    Word read(std::uint64_t offset, TransferKind kind) override;
    void write(std::uint64_t offset, Word value) override;
    bool only_prints() const override { return true; }
    void print(std::span<const std::uint32_t> values) override;
    void serialize(Archive& archive) override;
    void inspect(Json& state) const override;

private:
    /// Fills the latch from the host, unless the guest has to wait.
    void receive();

    Board& board_;
    Channel channel_ = Channel::bytes;
    bool blocking_;
    std::int64_t at_end_;
    bool latched_ = false;
    std::int64_t latch_ = 0;
    std::array<char, 4096> batch_{}; ///< for print()
};

} // namespace minuend
