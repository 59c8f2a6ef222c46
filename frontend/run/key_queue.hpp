#pragma once

#include "core/host.hpp"
#include "core/keys.hpp"

#include <deque>
#include <set>

namespace minuend {

/// Key events on their way to the guest. None is ever dropped.
class KeyQueue {
public:
    void add(const KeyStroke& stroke) { strokes_.push_back(stroke); }
    bool empty() const { return strokes_.empty(); }
    /// The next event, if its delay has passed.
    std::optional<std::int32_t> next(std::uint64_t instruction);
    /// Ends the next event's delay, for a guest that does nothing until it comes. False if there is none.
    bool skip_delay();

    /// The events to come, and then a release for each key that they would leave held: the hand that
    /// holds it will not be there when a snapshot is restored.
    std::vector<KeyStroke> save(std::uint64_t instruction) const;
    /// Delays count from `instruction`.
    void restore(const std::vector<KeyStroke>& strokes, std::uint64_t instruction);

private:
    std::deque<KeyStroke> strokes_;
    std::uint64_t last_read_ = 0;
    std::set<std::int32_t> held_;
};

} // namespace minuend
