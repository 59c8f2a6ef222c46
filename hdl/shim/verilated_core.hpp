#pragma once

#include "hdl/shim/core.hpp"

#include <algorithm>
#include <memory>
#include <verilated.h>
#if VM_TRACE
#include <verilated_fst_c.h>
#endif

namespace minuend::hdl {

/// Sets up the context of a model that is about to be made.
inline VerilatedContext* prepared(VerilatedContext& context) {
    context.threads(1);
    context.traceEverOn(true);
    // Registers power up holding the same noise on every run, which shows up a missing reset.
    context.randReset(2);
    context.randSeed(1);
    return &context;
}

/// The class that Verilator makes of a core, with its clock and its wave.
template <typename Model>
class VerilatedDesign : public Core {
public:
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

protected:
    VerilatedDesign() : model_(prepared(context_), "") {}

    Model& model() {
        return model_;
    }

    void pulse_clock() {
        half_clock(false);
        half_clock(true);
    }

private:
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

    VerilatedContext context_;
    Model model_;
#if VM_TRACE
    std::unique_ptr<VerilatedFstC> wave_;
    std::uint64_t time_ = 0;
#endif
};

/// A core with the project's ports.
template <typename Model>
class VerilatedCore final : public VerilatedDesign<Model> {
public:
    VerilatedCore() {
        this->has.next_pc = requires(Model & model) {
            model.o_retire_next;
        };
        this->has.value = requires(Model & model) {
            model.o_retire_value;
        };
        this->has.fault = requires(Model & model) {
            model.o_fault;
        };
    }

    void clock() override {
        drive(this->model(), this->in);
        this->pulse_clock();
        sample(this->model(), this->out);
    }

private:
// A port that the core does not have is left alone.
#define MINUEND_IF_PRESENT(statement)                                                                        \
    if constexpr (requires { statement; }) {                                                                 \
        statement;                                                                                           \
    }

    static void drive(Model& model, const CoreInputs& in) {
        model.i_rst = in.reset;
        model.i_wb_dat = in.data;
        model.i_wb_ack = in.ack;
        MINUEND_IF_PRESENT(model.i_wb_err = in.error)
        MINUEND_IF_PRESENT(model.i_start_pc = in.start_pc)
        MINUEND_IF_PRESENT(model.i_irq = in.irq)
        MINUEND_IF_PRESENT(model.i_irq_vector = in.irq_vector)
        MINUEND_IF_PRESENT(model.i_halt = in.halt)
    }

    static void sample(const Model& model, CoreOutputs& out) {
        out.cycle = model.o_wb_cyc;
        out.strobe = model.o_wb_stb;
        out.writes = model.o_wb_we;
        out.kind = model.o_wb_kind;
        out.address = model.o_wb_adr;
        out.data = model.o_wb_dat;
        out.retired = model.o_retire;
        out.retired_pc = model.o_retire_pc;
        out.halted = model.o_halted;
        MINUEND_IF_PRESENT(out.next_pc = model.o_retire_next)
        MINUEND_IF_PRESENT(out.value = model.o_retire_value)
        MINUEND_IF_PRESENT(out.faulted = model.o_fault)
        MINUEND_IF_PRESENT(out.ahead_address = model.o_wb_ahead_adr)
        MINUEND_IF_PRESENT(out.ahead_writes = model.o_wb_ahead_we)
        MINUEND_IF_PRESENT(out.is_difference = model.o_wb_difference)
    }

#undef MINUEND_IF_PRESENT
};

/// The wrapper that a binding puts around a core.
template <typename Model>
class VerilatedBoundCore final : public VerilatedDesign<Model> {
public:
    VerilatedBoundCore() {
        Model& model = this->model();
        this->in_pins.resize(sizeof model.i_pins / sizeof(std::uint64_t));
        this->out_pins.resize(sizeof model.o_pins / sizeof(std::uint64_t));
        model.i_clk = false;
        model.i_load = false;
    }

    void clock() override {
        drive();
        this->pulse_clock();
    }

    void settle() override {
        drive();
        this->model().eval();
        std::copy_n(&this->model().o_pins[0], this->out_pins.size(), this->out_pins.begin());
    }

    void load(const std::vector<std::uint64_t>& words) override {
        Model& model = this->model();
        constexpr std::size_t batch = sizeof model.i_load_words / sizeof(std::uint64_t);
        for (std::size_t first = 0; first < words.size(); first += batch) {
            std::copy_n(&words[first], std::min(batch, words.size() - first), &model.i_load_words[0]);
            model.i_load_first = first;
            for (const bool level : {true, false}) {
                model.i_load = level;
                model.eval();
            }
        }
    }

private:
    void drive() { std::copy(this->in_pins.begin(), this->in_pins.end(), &this->model().i_pins[0]); }
};

template <typename Model>
Core* make_verilated_core() {
    if constexpr (requires(Model & model) { model.i_load_words; }) {
        return new VerilatedBoundCore<Model>();
    } else {
        return new VerilatedCore<Model>();
    }
}

} // namespace minuend::hdl
