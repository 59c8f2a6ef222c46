#pragma once

#include "core/registry.hpp"

namespace minuend::test {

/// A device with no address that, at uneven intervals, copies one word of a range over another and raises its
/// output. It gives the engine comparison timed events, DMA into code, and interrupts at any instruction.
DeviceType random_writer_type();

} // namespace minuend::test
