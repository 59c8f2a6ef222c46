#pragma once

#include "hdl/shim/core.hpp"

#include <memory>
#include <verilated.h>
#if VM_TRACE
#include <verilated_fst_c.h>
#endif

namespace minuend::hdl {

/// Joins the class that Verilator makes of a core to the Core interface.
template <typename Model>
class VerilatedCore final : public Core {
public:
    VerilatedCore() : model_(prepared(context_), "") {
        has.next_pc = requires {
            model_.o_retire_next;
        };
        has.value = requires {
            model_.o_retire_value;
        };
        has.fault = requires {
            model_.o_fault;
        };
    }

    void clock() override {
        drive();
        half_clock(false);
        half_clock(true);
        sample();
    }

#if VM_TRACE
    void start_wave(const char* path, std::uint64_t time) override {
        context_.timeprecision(-9);
        wave_ = std::make_unique<VerilatedFstC>();
        wave_->spTrace()->set_time_resolution("ns");
        model_.trace(wave_.get(), 99);
        wave_->open(path);
        time_ = time * 10 + 5;
    }

    void end_wave() override {
        wave_->dump(time_); // Extends the last values, so that a viewer shows them.
        wave_.reset();
    }
#else
    void start_wave(const char* /*path*/, std::uint64_t /*time*/) override {}
    void end_wave() override {}
#endif

private:
    static VerilatedContext* prepared(VerilatedContext& context) {
        context.threads(1);
        context.traceEverOn(true);
        // Registers power up holding the same noise on every run, which shows up a missing reset.
        context.randReset(2);
        context.randSeed(1);
        return &context;
    }

    void half_clock(bool level) {
        model_.i_clk = level;
        model_.eval();
#if VM_TRACE
        if (wave_) {
            wave_->dump(time_);
            time_ += 5;
        }
#endif
    }

// A port that the core does not have is left alone.
#define MINUEND_IF_PRESENT(statement)                                                                        \
    if constexpr (requires { statement; }) {                                                                 \
        statement;                                                                                           \
    }

    void drive() {
        model_.i_rst = in.reset;
        model_.i_wb_dat = in.data;
        model_.i_wb_ack = in.ack;
        MINUEND_IF_PRESENT(model_.i_wb_err = in.error)
        MINUEND_IF_PRESENT(model_.i_start_pc = in.start_pc)
        MINUEND_IF_PRESENT(model_.i_irq = in.irq)
        MINUEND_IF_PRESENT(model_.i_irq_vector = in.irq_vector)
        MINUEND_IF_PRESENT(model_.i_halt = in.halt)
    }

    void sample() {
        out.cycle = model_.o_wb_cyc;
        out.strobe = model_.o_wb_stb;
        out.writes = model_.o_wb_we;
        out.kind = model_.o_wb_kind;
        out.address = model_.o_wb_adr;
        out.data = model_.o_wb_dat;
        out.retired = model_.o_retire;
        out.retired_pc = model_.o_retire_pc;
        out.halted = model_.o_halted;
        MINUEND_IF_PRESENT(out.next_pc = model_.o_retire_next)
        MINUEND_IF_PRESENT(out.value = model_.o_retire_value)
        MINUEND_IF_PRESENT(out.faulted = model_.o_fault)
        MINUEND_IF_PRESENT(out.ahead_address = model_.o_wb_ahead_adr)
        MINUEND_IF_PRESENT(out.ahead_writes = model_.o_wb_ahead_we)
        MINUEND_IF_PRESENT(out.is_difference = model_.o_wb_difference)
    }

#undef MINUEND_IF_PRESENT

    VerilatedContext context_;
    Model model_;
#if VM_TRACE
    std::unique_ptr<VerilatedFstC> wave_;
    std::uint64_t time_ = 0;
#endif
};

template <typename Model>
Core* make_verilated_core() {
    return new VerilatedCore<Model>();
}

} // namespace minuend::hdl
