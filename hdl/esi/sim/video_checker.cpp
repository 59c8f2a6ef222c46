#include "hdl/esi/sim/video_checker.hpp"

#include "hdl/esi/sim/design.hpp"
#include "hdl/esi/sim/mismatch.hpp"

namespace minuend::soc {

void VideoChecker::check(const Computer& computer) {
    const VideoSignal& signal = computer.out.video;
    expect_equal("video", "o_video_hsync", signal.hsync, expected_.hsync);
    expect_equal("video", "o_video_vsync", signal.vsync, expected_.vsync);
    expect_equal("video", "o_video_de", signal.enabled, expected_.enabled);
    expect_equal("video", "o_video_rgb", signal.rgb, expected_.rgb);
    expected_ = next_signal();
    if (computer.in.ram_ack && computer.out.ram.is_video) {
        note_read(computer.out.ram.address);
    }
}

void VideoChecker::note_read(Address address) {
    if (pixels_read_ == raster::width * raster::picture_height) {
        blame("video", "it reads {:#x} after the frame's last pixel", address);
    }
    expect_equal("video", "the address that it reads", address, screen_ + 4 * pixels_read_);
    for (std::size_t word = 0; word < RamLine().size(); ++word) {
        read_ahead_.push_back(model_.peek(screen_ + 4 * pixels_read_++).value_or(0) & 0xFFFFFF);
    }
}

VideoSignal VideoChecker::next_signal() {
    VideoSignal signal{.hsync = column_ < raster::hsync,
                       .vsync = line_ < raster::vsync,
                       .enabled =
                           column_ - raster::left < raster::width && line_ - raster::top < raster::height};
    if (signal.enabled && line_ - raster::picture_top < raster::picture_height) {
        if (read_ahead_.empty()) {
            blame("video", "pixel ({}, {}) has not been read in time", column_ - raster::left,
                  line_ - raster::picture_top);
        }
        signal.rgb = read_ahead_.front();
        read_ahead_.pop_front();
    }
    if (++column_ == raster::columns) {
        column_ = 0;
        if (++line_ == raster::lines) {
            line_ = pixels_read_ = 0;
        }
    }
    return signal;
}

} // namespace minuend::soc
