#pragma once

#include "core/picture.hpp"
#include "core/registry.hpp"
#include "hdl/esi/shim/computer.hpp"
#include "hdl/esi/sim/design.hpp"

namespace minuend::soc {

/// Rebuilds the picture from the video signal, placing each pixel by the sync pulses. It takes the place of a
/// machine's framebuffer, so the window and screenshots show its last whole frame. It never reads the RAM.
class Monitor : public Device {
public:
    Monitor();

    void clock(const VideoSignal& signal) {
        if (signal.hsync && !hsync_) {
            start_line(signal.vsync);
        }
        hsync_ = signal.hsync;
        const unsigned x = column_++ - raster::left;
        const unsigned y = line_ - raster::picture_top;
        if (x < raster::width && y < raster::picture_height) {
            scanned_[y * raster::width + x] = signal.rgb;
        }
    }

    /// Frames are numbered from 1, by their vertical sync.
    std::uint64_t frame_in_progress() const { return frame_in_progress_; }
    std::uint64_t frame_shown() const { return frame_shown_; }

    Role role() const override { return Role::scanner; }
    std::uint64_t words() const override { return scanned_.size(); }
    bool is_display() const override { return true; }
    bool has_drawn() const override { return has_drawn_; }
    void draw(Picture& picture) const override { picture = shown_; }
    /// Throws Error, since a snapshot would lack the Verilog's registers.
    void serialize(Archive& archive) override;

private:
    void start_line(bool vsync);

    Picture shown_;
    std::vector<std::uint32_t> scanned_;
    bool hsync_ = false;
    bool vsync_ = false;
    unsigned column_ = 0;
    unsigned line_ = 0;
    std::uint64_t frame_in_progress_ = 0;
    std::uint64_t frame_shown_ = 0;
    bool has_drawn_ = false;
};

/// The same parts, but a `framebuffer` is built as a Monitor.
Registry with_monitor(Registry registry);

} // namespace minuend::soc
