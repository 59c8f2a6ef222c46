#pragma once

#include "core/bus.hpp"
#include "hdl/esi/shim/computer.hpp"

#include <deque>

namespace minuend::soc {

/// Checks the video signal on every clock. Each pixel must be the word that the model's screen held in the
/// clock in which the video read it. Throws Mismatch.
class VideoChecker {
public:
    VideoChecker(const Bus& model, Address screen) : model_(model), screen_(screen) {}

    void check(const Computer& computer);

private:
    void note_read(Address address);
    VideoSignal next_signal();

    const Bus& model_;
    Address screen_;
    unsigned pixels_read_ = 0; ///< of this frame
    std::deque<std::uint32_t> read_ahead_;
    unsigned column_ = 0;
    unsigned line_ = 0;
    VideoSignal expected_; ///< the outputs are registers, so they are a clock behind the raster
};

} // namespace minuend::soc
