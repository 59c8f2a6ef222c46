#include "machines/subleq/asm/name_index.hpp"

#include <utility>

namespace minuend::esi {

namespace {

std::uint32_t hash_of_name(std::string_view text) {
    return static_cast<std::uint32_t>(std::hash<std::string_view>{}(text));
}

} // namespace

std::optional<std::uint32_t> NameIndex::find(std::string_view text) const {
    const std::uint32_t hash = hash_of_name(text);
    for (std::size_t at = hash;; ++at) {
        const Slot& slot = slots_[at & (slots_.size() - 1)];
        if (slot.index == vacant) {
            return std::nullopt;
        }
        if (slot.hash == hash && module_.names[slot.index].text == text) {
            return slot.index;
        }
    }
}

void NameIndex::add(std::uint32_t index) {
    if (++count_ > slots_.size() / 2) {
        for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
            if (slot.index != vacant) {
                insert(slot);
            }
        }
    }
    insert({hash_of_name(module_.names[index].text), index});
}

void NameIndex::insert(const Slot& slot) {
    std::size_t at = slot.hash;
    while (slots_[at & (slots_.size() - 1)].index != vacant) {
        ++at;
    }
    slots_[at & (slots_.size() - 1)] = slot;
}

} // namespace minuend::esi
