#pragma once

#include "hdl/shim/core.hpp"
#include "machines/subleq/cpu/machine.hpp"

#include <memory>
#include <vector>

namespace minuend::hdl {

/// Lets the Verilog core drive a machine's devices. The core's only state between instructions is its PC,
/// which is set by a reset and read back from the retire port.
class RtlEngine : public Engine {
public:
    RtlEngine(subleq::SubleqMachine& machine, std::unique_ptr<Core> core);

    Stop run(const Limits& limits) override;

private:
    std::optional<Stop> run_instruction();
    std::optional<Stop> stop_before(const Transfer& transfer) const;
    void serve(Transfer& transfer);
    void commit();
    Stop explain_fault();

    subleq::SubleqMachine& machine_;
    std::unique_ptr<Core> core_;

    // Of the instruction in flight
    std::vector<Address> touched_;
    bool read_source_ = false;
    bool subtracted_ = false;
    bool interrupted_ = false;
};

} // namespace minuend::hdl
