#pragma once

#include "core/registry.hpp"
#include "hdl/esi/sim/design.hpp"
#include "hdl/esi/sim/model_host.hpp"
#include "hdl/esi/sim/video_checker.hpp"

namespace minuend::soc {

/// What a checked run has exercised.
struct Tally {
    std::uint64_t interrupts = 0;
    std::uint64_t clock_readings = 0;
    std::uint64_t bytes_in = 0;
    std::uint64_t bytes_out = 0;
    std::uint64_t key_events = 0;
};

/// Runs a second machine, with the C++ devices and a RAM of its own, beside the computer. The model makes one
/// transfer for each that the computer acknowledges. Each check throws Mismatch.
class Checker {
public:
    Checker(const Registry& registry, const Description& description, Program program);

    ModelHost& host() { return host_; }
    const Tally& tally() const { return tally_; }

    /// `time` is what the computer's clock should hold. `ram` has already answered this clock's request.
    void before_edge(const Computer& computer, std::span<const std::uint8_t> ram,
                     std::chrono::nanoseconds time);
    void after_edge(const Computer& computer);
    /// For a frame that was scanned while nothing was drawn.
    void check_picture(const Picture& picture) const;

private:
    void check_ram_port(const Computer& computer);
    void check_console(const Computer& computer, bool can_send);
    void check_transfer(const CpuBus& bus, std::span<const std::uint8_t> ram);
    /// Counts a transfer that is about to be made, and names the part that answers it.
    std::string_view attribute(const CpuBus& bus);
    void check_stores(std::string_view part, std::span<const std::uint8_t> ram);

    ModelHost host_;
    std::unique_ptr<Machine> model_;
    subleq::Cpu& cpu_;
    Design design_;
    VideoChecker video_;
    Tally tally_;

    RamRequest unanswered_;
    std::vector<Address> stored_; ///< where either side has written during the CPU's present request
    unsigned waited_ = 0;         ///< clocks since the CPU's last transfer
    bool retired_ = false;        ///< by the model, in this clock
};

} // namespace minuend::soc
