#include "hdl/esi/sim/monitor.hpp"

#include "core/error.hpp"

#include <algorithm>

namespace minuend::soc {

Monitor::Monitor() : scanned_(std::size_t{raster::width} * raster::picture_height) {
    shown_ = {raster::width, raster::picture_height, scanned_};
}

void Monitor::start_line(bool vsync) {
    column_ = 0;
    ++line_;
    if (vsync && !vsync_) {
        line_ = 0;
        ++frame_in_progress_;
    }
    vsync_ = vsync;
    if (line_ == raster::picture_top + raster::picture_height) {
        has_drawn_ = has_drawn_ || std::ranges::any_of(scanned_, [](std::uint32_t rgb) { return rgb != 0; });
        shown_.pixels.swap(scanned_);
        frame_shown_ = frame_in_progress_;
    }
}

void Monitor::serialize(Archive& /*archive*/) {
    throw Error("the Verilog computer has no snapshots");
}

Registry with_monitor(Registry registry) {
    std::ranges::find(registry.devices, "framebuffer", &DeviceType::name)->make =
        [](const Settings& /*settings*/, Board& /*board*/) { return std::make_unique<Monitor>(); };
    return registry;
}

} // namespace minuend::soc
