#pragma once

#include "core/registry.hpp"

namespace minuend {

/// One word that reads as 0 and ignores writes. Using it as a data operand pulls the CPU's halt line.
class HaltPort : public Device {
public:
    explicit HaltPort(bool stops) : stops_(stops) {}

    /// False for a port whose halt line is not connected.
    bool stops() const { return stops_; }
    std::uint64_t words() const override { return 1; }

private:
    bool stops_;
};

DeviceType halt_type();

} // namespace minuend
