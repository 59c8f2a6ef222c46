// Compiled at run time together with the verilated computer, as the entry point of a shared library.

#include "Vcomputer.h"
#include "hdl/esi/shim/computer.hpp"
#include "hdl/shim/verilated_core.hpp"

#include <algorithm>
#include <memory>
#if VM_TRACE
#include <verilated_fst_c.h>
#endif

namespace minuend::soc {
namespace {

class VerilatedComputer final : public Computer {
public:
    VerilatedComputer() : model_(hdl::prepared(context_), "") {}

    void settle() override {
        model_.i_rst = in.reset;
        model_.i_cpu_rst = in.cpu_reset;
        model_.i_ram_ack = in.ram_ack;
        std::ranges::copy(in.ram_data, model_.i_ram_rdt.data());
        model_.i_time_set = in.sets_time;
        model_.i_time_seconds = in.seconds;
        model_.i_time_nanoseconds = in.nanoseconds;
        model_.i_serial_rx = in.serial_rx;
        model_.i_serial_hangup = in.hangup;
        model_.i_ps2_clk = in.ps2_clock;
        model_.i_ps2_dat = in.ps2_data;
        half_clock(false);
        bus.strobe = model_.o_wb_stb;
        bus.ack = model_.o_wb_ack;
        bus.refused = model_.o_wb_err;
        bus.irq = model_.o_timer_irq;
        bus.kind = model_.o_wb_kind;
        bus.address = model_.o_wb_adr;
        bus.written = model_.o_wb_dat;
        bus.read = model_.o_wb_rdt;
    }

    void edge() override {
        half_clock(true);
        out.ram.strobe = model_.o_ram_cyc && model_.o_ram_stb;
        out.ram.writes = model_.o_ram_we;
        out.ram.is_video = model_.o_ram_video;
        out.ram.selected = model_.o_ram_sel;
        out.ram.address = model_.o_ram_adr * sizeof(RamLine);
        std::copy_n(model_.o_ram_dat.data(), out.ram.data.size(), out.ram.data.begin());
        out.video.hsync = model_.o_video_hsync;
        out.video.vsync = model_.o_video_vsync;
        out.video.enabled = model_.o_video_de;
        out.video.rgb = model_.o_video_rgb;
        out.serial_tx = model_.o_serial_tx;
        out.serial_rts = model_.o_serial_rts;
        out.ps2_inhibit = model_.o_ps2_inhibit;
        out.halted = model_.o_halted;
        out.faulted = model_.o_fault;
        out.retired = model_.o_retire;
        out.next_pc = model_.o_retire_next;
        out.value = model_.o_retire_value;
        out.timer_armed = model_.o_timer_armed;
        out.timer_remaining = model_.o_timer_remaining;
    }

#if VM_TRACE
    void start_wave(const char* path) override {
        wave_ = std::make_unique<VerilatedFstC>();
        wave_->spTrace()->set_time_resolution("ps");
        model_.trace(wave_.get(), 99);
        wave_->open(path);
    }

    void end_wave() override {
        wave_->dump(picoseconds_); // Extends the last values, so that a viewer shows them.
        wave_.reset();
    }
#else
    void start_wave(const char* /*path*/) override {}
    void end_wave() override {}
#endif

private:
    void half_clock(bool level) {
        model_.i_clk = level;
        model_.eval();
#if VM_TRACE
        if (wave_) {
            wave_->dump(picoseconds_);
            picoseconds_ += 12'500;
        }
#endif
    }

    VerilatedContext context_;
    Vcomputer model_;
#if VM_TRACE
    std::unique_ptr<VerilatedFstC> wave_;
    std::uint64_t picoseconds_ = 0;
#endif
};

} // namespace
} // namespace minuend::soc

extern "C" [[gnu::visibility("default")]] minuend::soc::Computer* minuend_make_computer() {
    return new minuend::soc::VerilatedComputer;
}
