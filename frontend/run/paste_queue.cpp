#include "frontend/run/paste_queue.hpp"

#include "core/error.hpp"
#include "core/keys.hpp"
#include "core/text/unicode.hpp"
#include "frontend/terminal/wording.hpp"

#include <fmt/core.h>

namespace minuend {

namespace {

constexpr std::size_t max_paste_bytes = 1 << 20;
// An interrupt handler may read input faster than the rest of the guest uses it.
constexpr std::chrono::milliseconds paste_interval{4};

} // namespace

std::string PasteQueue::paste(std::string_view text, bool as_keys) {
    if (text.empty() || text.size() > max_paste_bytes) {
        throw Error(text.empty() ? "the clipboard holds no text" : "cannot paste more than 1 MiB");
    }
    std::uint64_t pasted = 0;
    std::uint64_t left_out = 0;
    std::uint32_t first_left_out = 0;
    while (!text.empty()) {
        text.remove_prefix(text.starts_with("\r\n") ? 1 : 0);
        const Character character = first_character(text);
        const std::string_view bytes = text.substr(0, std::max<std::size_t>(character.bytes, 1));
        text.remove_prefix(bytes.size());
        const std::size_t size_before = items_.size();
        if (as_keys) {
            for (const std::int32_t code : keys_for_character(bytes[0])) {
                add({true, code});
            }
        } else {
            for (const char byte : bytes) {
                add({false, static_cast<std::uint8_t>(byte)});
            }
        }
        if (items_.size() != size_before) {
            ++pasted;
        } else if (left_out++ == 0) {
            first_left_out = character.bytes != 0 ? character.code : U'\uFFFD';
        }
    }
    std::string notice = "pasting " + counted(pasted, "character");
    if (left_out != 0) {
        notice += fmt::format("; left out {} that a US keyboard cannot type, starting with U+{:04X}",
                              left_out, first_left_out);
    }
    return notice;
}

std::optional<PasteQueue::Item> PasteQueue::next(bool guest_is_blocked) {
    if (empty() || !guest_is_ready_ || (!guest_is_blocked && std::chrono::steady_clock::now() < due_)) {
        return std::nullopt;
    }
    const Item item = items_.front();
    items_.pop_front();
    guest_is_ready_ = false;
    due_ = std::chrono::steady_clock::now() + paste_interval;
    return item;
}

} // namespace minuend
