#pragma once

#include "hdl/shim/core.hpp"
#include "machines/subleq/cpu/machine.hpp"

#include <memory>
#include <vector>

namespace minuend::hdl {

/// Lets the Verilog core drive a machine's devices. Between instructions the core holds nothing but
/// its PC, so a reset hands a machine to it, and its retire port hands the machine back.
class RtlEngine : public Engine {
public:
    RtlEngine(subleq::SubleqMachine& machine, std::unique_ptr<Core> core);

    Stop run(const Limits& limits) override;

private:
    std::optional<Stop> run_instruction();
    std::optional<Stop> refusal(const Transfer& transfer) const;
    void serve(Transfer& transfer);
    void commit();
    Stop explain_fault();

    subleq::SubleqMachine& machine_;
    std::unique_ptr<Core> core_;

    // Of the instruction in flight
    std::vector<Address> touched_;
    bool read_source_ = false;
    bool interrupted_ = false;
};

} // namespace minuend::hdl
