#include "hdl/cosim/checker.hpp"

namespace minuend::hdl {
namespace {

constexpr const char* timing_advice = "if this core has a timing of its own, add --compare instructions";

class ClockChecker final : public Checker {
public:
    using Checker::Checker;

    void check(const ModelStep& step) override {
        bool is_first_clock = true;
        for (const ModelTransfer& transfer : step.transfers()) {
            for (std::uint64_t left = transfer.clocks + extra_waits(); left != 0; --left) {
                // In the first clock, o_retire still refers to the previous instruction.
                if (!requests(transfer) || out_.halted || out_.faulted || (out_.retired && !is_first_clock)) {
                    throw difference_from(transfer, step);
                }
                is_first_clock = false;
                if (left == 1) {
                    acknowledge(transfer);
                } else {
                    wait();
                }
            }
        }
        if (step.faults()) {
            check_fault(step);
        } else {
            check_retirement(step);
        }
    }

private:
    Difference difference_from(const Transfer& transfer, const ModelStep& step) const {
        Difference difference{.model = describe(transfer), .core = describe_core()};
        if (out_.halted || out_.faulted) {
            difference.what =
                out_.halted ? "the core halts too soon" : "the core faults, and the model does not";
        } else if (!out_.requests()) {
            difference.what = "the core is idle";
            difference.advice = timing_advice;
        } else if (out_.writes != transfer.is_write()) {
            difference.what = "the direction differs";
        } else if (out_.kind != static_cast<std::uint8_t>(transfer.kind)) {
            difference.what = "the kind differs";
            difference.advice = out_.writes ? "" : timing_advice;
        } else if (out_.address != transfer.address) {
            difference.what = "the address differs";
            if (transfer.kind == TransferKind::fetch && transfer.address == step.instruction.pc) {
                difference.core_pc = out_.address;
            }
        } else {
            difference.what = requests(transfer) ? "the core retires too soon" : "the data differs";
        }
        return difference;
    }

    void check_retirement(const ModelStep& step) {
        if (!out_.retired) {
            throw Difference{.what = "the core does not retire",
                             .model = "retires",
                             .core = describe_core(),
                             .advice = timing_advice};
        }
        check_retire_port(step);
        if (out_.halted != step.halts) {
            throw Difference{step.halts ? "the core does not halt" : "the core halts too soon",
                             step.halts ? "halted" : "goes on", describe_core()};
        }
        if (step.halts) {
            check_stays_idle("halted");
        }
    }

    void check_fault(const ModelStep& step) {
        if (!core_.has.fault) {
            return;
        }
        if (!out_.faulted && step.bus_refuses) {
            if (!requests(step.refused)) {
                throw difference_from(step.refused, step);
            }
            signal_bus_error();
        }
        if (!out_.faulted) {
            throw missed_fault();
        }
        check_stays_idle("faulted");
    }
};

} // namespace

std::unique_ptr<Checker> make_clock_checker(const subleq::SubleqMachine& machine, Core& core,
                                            const CheckOptions& options) {
    return std::make_unique<ClockChecker>(machine, core, options);
}

} // namespace minuend::hdl
