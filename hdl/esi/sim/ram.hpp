#pragma once

#include "core/error.hpp"
#include "core/words.hpp"
#include "hdl/esi/shim/computer.hpp"

#include <fmt/core.h>

namespace minuend::soc {

/// The RAM behind the computer's port.
class Ram {
public:
    Ram(std::span<std::uint8_t> bytes, unsigned wait_states) : bytes_(bytes), wait_states_(wait_states) {}

    std::span<const std::uint8_t> bytes() const { return bytes_; }

    /// Drives the port's inputs for one clock.
    void answer(const RamRequest& request, Inputs& in) {
        in.ram_ack = request.strobe && waited_ == wait_states_;
        waited_ = request.strobe && !in.ram_ack ? waited_ + 1 : 0;
        if (!in.ram_ack) {
            in.ram_data.fill(0xDEAD'BEEF); // Shows up a read that does not wait.
            return;
        }
        if (request.address >= bytes_.size()) {
            throw Error(
                fmt::format("the Verilog computer asks its RAM for {:#x}, beyond its end", request.address));
        }
        std::uint8_t* const line = &bytes_[request.address];
        in.ram_data = load_cell<RamLine>(line);
        for (std::size_t word = 0; request.writes && word < request.data.size(); ++word) {
            if ((request.selected >> word & 1) != 0) {
                store_cell<std::uint32_t>(line + 4 * word, request.data[word]);
            }
        }
    }

private:
    std::span<std::uint8_t> bytes_;
    unsigned wait_states_;
    unsigned waited_ = 0;
};

} // namespace minuend::soc
