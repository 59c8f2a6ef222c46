#pragma once

#include <cstdint>
#include <optional>

namespace minuend::soc {

// The far end of the console's line: 8N1 at 2 Mbaud.
inline constexpr unsigned serial_bit_clocks = 20;
inline constexpr unsigned serial_frame_clocks = 10 * serial_bit_clocks;

class SerialSender {
public:
    bool is_idle() const { return elapsed_ == serial_frame_clocks; }
    void send(std::uint8_t byte) {
        frame_ = 0x200U | byte << 1;
        elapsed_ = 0;
    }
    /// The line's level for one clock.
    bool clock() { return is_idle() || (frame_ >> (elapsed_++ / serial_bit_clocks) & 1) != 0; }

private:
    unsigned frame_ = 0;
    unsigned elapsed_ = serial_frame_clocks;
};

class SerialReceiver {
public:
    /// Takes the line's level for one clock. Gives a byte in the middle of its stop bit.
    std::optional<std::uint8_t> clock(bool level) {
        if ((elapsed_ == 0 && level) || ++elapsed_ % serial_bit_clocks != serial_bit_clocks / 2) {
            return std::nullopt;
        }
        if (elapsed_ < serial_frame_clocks - serial_bit_clocks) {
            byte_ = byte_ >> 1 | (level ? 0x80 : 0);
            return std::nullopt;
        }
        elapsed_ = 0;
        return byte_;
    }

private:
    unsigned elapsed_ = 0;
    std::uint8_t byte_ = 0;
};

} // namespace minuend::soc
