#pragma once

#include <chrono>
#include <cstdint>
#include <deque>
#include <optional>
#include <string>

namespace minuend {

/// Pasted input, and whatever is typed behind it. A guest may read all pending input into a small buffer, or
/// keep only the state of each key, so an item is released only after the guest has found its input empty.
class PasteQueue {
public:
    struct Item {
        bool is_key;
        std::int32_t value; ///< a key event or a byte
    };

    /// Queues text as bytes, or as the key events that type it. Returns a notice for the user, which names
    /// what had to be left out.
    std::string paste(std::string_view text, bool as_keys);
    void add(Item item) { items_.push_back(item); }
    bool empty() const { return items_.empty(); }
    void clear() { items_.clear(); }

    /// The guest has asked for a key or for a byte, and there was none.
    void note_empty_read(bool of_key) { guest_is_ready_ |= !empty() && items_.front().is_key == of_key; }
    /// The next item, if it is due. A guest that is blocked gets it without the usual interval.
    std::optional<Item> next(bool guest_is_blocked);

private:
    std::deque<Item> items_;
    bool guest_is_ready_ = false;
    std::chrono::steady_clock::time_point due_;
};

} // namespace minuend
