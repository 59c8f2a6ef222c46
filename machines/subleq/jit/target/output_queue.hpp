#pragma once

#include "machines/subleq/interp/plain_memory.hpp"

namespace minuend::subleq::jit {

/// The values that translated code has written to a port that only prints. The device gets them when that
/// code returns to the engine, which is before any other device can be called.
class OutputQueue {
public:
    /// It has no port if `capacity` is 0, or if the machine has none that suits.
    OutputQueue(const SubleqMachine& machine, const PlainMemory& memory, std::uint64_t capacity);

    /// `unlimited` if there is none.
    Address port() const { return port_; }
    /// For each transfer with the port.
    unsigned clocks() const { return clocks_; }
    /// Whether the port is Spec::io_port, so that writing it is not a subtraction and the timer stands still.
    bool is_io_port() const { return is_io_port_; }
    /// A guest word goes in the low bytes of an element; the others stay 0.
    std::uint32_t* values() const { return reinterpret_cast<std::uint32_t*>(values_.data()); }
    void deliver(std::uint32_t count) const { device_->print({values(), count}); }

private:
    Device* device_ = nullptr;
    Address port_ = unlimited;
    unsigned clocks_ = 1;
    bool is_io_port_ = false;
    Memory values_;
};

} // namespace minuend::subleq::jit
