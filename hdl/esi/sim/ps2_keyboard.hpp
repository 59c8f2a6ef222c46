#pragma once

#include "hdl/esi/shim/computer.hpp"

#include <deque>

namespace minuend::soc {

/// A 105-key keyboard that sends scan code set 2, with a clock of 12.5 kHz.
class Ps2Keyboard {
public:
    static constexpr unsigned half_bit_clocks = 1600;

    bool is_idle() const { return frames_.empty(); }
    /// Queues the codes for a USB HID usage, negated on release. False if the keyboard has no such key.
    bool type(std::int32_t event);

    /// Drives both lines for one clock. At the last falling edge of a key's codes, returns the event that
    /// they stand for; otherwise 0.
    std::int32_t clock(bool inhibited, Inputs& in) {
        in.ps2_clock = !inhibited;
        in.ps2_data = true;
        return is_idle() ? 0 : send(inhibited, in);
    }

private:
    struct Frame {
        std::uint8_t code = 0;
        std::int32_t event = 0;
    };

    std::int32_t send(bool inhibited, Inputs& in);
    void queue(std::initializer_list<std::uint8_t> codes, std::int32_t event);

    std::deque<Frame> frames_;
    unsigned elapsed_ = 0;       ///< of the first frame and the pause before it
    std::int32_t repeating_ = 0; ///< the last key pressed, while it is down
};

} // namespace minuend::soc
