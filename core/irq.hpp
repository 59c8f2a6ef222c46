#pragma once

#include "core/settings.hpp"

namespace minuend {

struct Board;

/// The CPU input that a device's output is wired to.
enum class CpuInput : std::uint8_t { none, interrupt, halt };

/// Requests from devices. Each is latched until the CPU acts on it.
struct CpuInputs {
    bool interrupt = false;
    bool halt = false;
    std::uint64_t halt_pulses = 0; ///< how often `halt` has been raised, for driving a hardware pin
    std::vector<CpuInput> wired;   ///< an entry for each IrqLine that is connected
};

/// The key with which a description wires a device's output. List it in the DeviceType's keys.
Key irq_key(CpuInput fallback, std::string name = "irq");

/// A device's output to the CPU. Make it in the device's constructor. It has no state to save.
class IrqLine {
public:
    IrqLine(Board& board, CpuInput input);
    /// Wired as the description's irq_key() says.
    IrqLine(Board& board, const Settings& settings, std::string_view key = "irq");

    void raise() const {
        if (input_ == CpuInput::interrupt) {
            inputs_.interrupt = true;
        } else if (input_ == CpuInput::halt) {
            inputs_.halt = true;
            ++inputs_.halt_pulses;
        }
    }

private:
    CpuInputs& inputs_;
    CpuInput input_;
};

} // namespace minuend
