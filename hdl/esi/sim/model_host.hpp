#pragma once

#include "core/host.hpp"
#include "hdl/esi/sim/serial.hpp"

#include <deque>

namespace minuend::soc {

/// The host of the model that the computer is checked against. It is told what goes onto the computer's input
/// lines, and offers that to the model from the clock in which the computer must have received it.
class ModelHost : public Host {
public:
    /// A byte's start bit begins in this clock.
    void byte_starts(std::uint8_t byte);
    /// The PS/2 clock falls in this clock for the last time in a key's codes.
    void key_ends(std::int32_t event);
    /// Ends a clock in which the hang-up line had this level.
    void end_clock(bool hangup);
    void set_time(std::chrono::nanoseconds time) { time_ = time; }

    std::size_t bytes_waiting() const { return bytes_.waiting.size(); }
    std::size_t keys_waiting() const { return keys_.waiting.size(); }
    bool has_hung_up() const { return (hangup_samples_ & 2) != 0; }
    /// The model's output, as frames.
    SerialSender& transmitter() { return transmitter_; }

    Input read(Channel channel, const Counters& at) override;
    std::chrono::nanoseconds now(const Counters& /*at*/) override { return time_; }
    void write(std::string_view bytes) override { transmitter_.send(bytes.front()); }
    void log(std::string_view /*text*/) override {}

private:
    struct Line {
        struct Arrival {
            std::uint64_t clock;
            std::int32_t value;
        };
        std::deque<Arrival> under_way;
        std::deque<std::int32_t> waiting;
    };

    std::uint64_t clock_ = 0;
    Line keys_;
    Line bytes_;
    std::uint8_t hangup_samples_ = 0; ///< the latest is in bit 0
    std::chrono::nanoseconds time_{};
    SerialSender transmitter_;
};

} // namespace minuend::soc
