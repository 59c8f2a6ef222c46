#pragma once

#include "core/host.hpp"
#include "core/keys.hpp"

#include <deque>
#include <set>

namespace minuend {

/// Key events that the guest has not read yet. The queue is unbounded, so none is dropped.
class KeyQueue {
public:
    void add(const KeyStroke& stroke) { strokes_.push_back(stroke); }
    bool empty() const { return strokes_.empty(); }
    /// The next event, if its delay has passed.
    std::optional<std::int32_t> next(std::uint64_t instruction);
    /// Cancels the next event's delay, which a blocked guest would never count down. False if there is no
    /// event.
    bool skip_delay();

    /// Adds a release for each key that the queued events leave down.
    void release_all();

    /// The queued events, then a release for each key that they leave down, so that no key is stuck
    /// after a restore.
    std::vector<KeyStroke> save(std::uint64_t instruction) const;
    /// Delays count from `instruction`.
    void restore(const std::vector<KeyStroke>& strokes, std::uint64_t instruction);

private:
    std::deque<KeyStroke> strokes_;
    std::uint64_t last_read_ = 0;
    std::set<std::int32_t> held_;
};

} // namespace minuend
