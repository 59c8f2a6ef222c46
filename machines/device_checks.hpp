#pragma once

#include "core/machine.hpp"

namespace minuend {

struct AddressRange {
    Address first = 0;
    std::uint64_t words = 0;
};

/// For a word-addressed CPU whose steps take one cycle and which can address only `reachable`. Throws
/// SourceError for a device that has wait states, or whose words all lie outside those ranges. `step` and
/// `reach` word the message, as in "a Xusto step" and "a Xusto program addresses only ...".
void check_devices(const Board& board, std::string_view step, const std::vector<AddressRange>& reachable,
                   std::string_view reach);

} // namespace minuend
