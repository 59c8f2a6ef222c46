#pragma once

#include "core/types.hpp"

#include <algorithm>
#include <array>
#include <vector>

namespace minuend::hdl {

/// Something that a core did at its pins.
struct CoreEvent {
    /// The first five are the values of TransferKind. A bound core's reads have no kind.
    enum class Kind : std::uint8_t { fetch, pointer, source, target, write, read, input, output, pc };

    std::uint64_t clock = 0;
    Address address = 0;
    Word data = 0;
    Kind kind = Kind::fetch;
};

/// A core's latest events.
class CoreLog {
public:
    void clear() { count_ = 0; }
    void add(const CoreEvent& event) { ring_[count_++ % capacity] = event; }

    /// The oldest first.
    std::vector<CoreEvent> last(std::size_t most = capacity) const {
        std::vector<CoreEvent> events;
        for (std::size_t i = count_ - std::min({count_, most, capacity}); i < count_; ++i) {
            events.push_back(ring_[i % capacity]);
        }
        return events;
    }

private:
    static constexpr std::size_t capacity = 64;

    std::array<CoreEvent, capacity> ring_;
    std::size_t count_ = 0;
};

} // namespace minuend::hdl
