#include "machines/device_checks.hpp"

#include "core/diagnostics.hpp"
#include "core/registry.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend {

void check_devices(const Board& board, std::string_view step, const std::vector<AddressRange>& reachable,
                   std::string_view reach) {
    if (board.description.is_saved) {
        return;
    }
    for (const Bus::Slot& slot : board.bus.slots()) {
        if (slot.wait_states.value_or(0) != 0) {
            find_named(board.description.devices, slot.name)
                ->settings.fail(
                    "wait_states",
                    fmt::format("'{}' cannot have wait_states: {} is always one cycle", slot.name, step));
        }
        // A memory that is sized by the program has no words yet; a port with none has no address.
        const std::uint64_t words = std::max<std::uint64_t>(slot.device->words(), 1);
        const bool has_address = slot.device->words() != 0 || slot.device->role() != Device::Role::port;
        const auto overlaps = [&](const AddressRange& range) {
            return slot.at - range.first < range.words || range.first - slot.at < words;
        };
        if (has_address && std::ranges::none_of(reachable, overlaps)) {
            fail_at(slot.declared, fmt::format("the {} '{}' at {:#x} can never be accessed: {}", slot.type,
                                               slot.name, slot.at, reach));
        }
    }
}

} // namespace minuend
