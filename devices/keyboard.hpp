#pragma once

#include "core/registry.hpp"

namespace minuend {

/// A queue of key events: USB HID usages, negated on release, and 0 when the queue is empty.
/// It has a word of its own, or speaks through a console's.
class Keyboard : public Device {
public:
    Keyboard(Settings settings, Board& board);

    std::uint64_t words() const override { return has_own_port_ ? 1 : 0; }
    void connect(Bus& bus, std::span<std::uint8_t> covered) override;
    Word read(std::uint64_t offset, TransferKind kind) override;

private:
    Settings settings_;
    Board& board_;
    bool has_own_port_;
};

DeviceType keyboard_type();

} // namespace minuend
