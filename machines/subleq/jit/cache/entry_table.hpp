#pragma once

#include "core/huge_pages.hpp"
#include "core/memory.hpp"

namespace minuend::subleq::jit {

/// Maps each guest word to the arena offset of its code, or to 0. It has two levels, and all pages of words
/// without code share one page of zeros, so a large guest costs little memory.
class EntryTable {
public:
    static constexpr unsigned page_shift = 12;
    static constexpr std::uint32_t page_words = 1 << page_shift;

    explicit EntryTable(std::uint64_t words)
        : starts_((words / page_words + 1) * sizeof(std::uint32_t)),
          offsets_((words + 2 * page_words) * sizeof(std::uint32_t)) {
        if (offsets_.size() > huge_page_bytes) {
            prefer_huge_pages(offsets_.data() + huge_page_bytes / 4, offsets_.size() - huge_page_bytes / 4);
        }
    }

    /// Where each page starts among the offsets.
    std::uint32_t* starts() const { return reinterpret_cast<std::uint32_t*>(starts_.data()); }
    std::uint32_t* offsets() const { return reinterpret_cast<std::uint32_t*>(offsets_.data()); }

    std::uint32_t operator[](std::uint64_t word) const { return offsets()[position_of(word)]; }
    /// Whether any word of the same page has ever had code.
    bool has_neighbours(std::uint64_t word) const { return starts()[word / page_words] != 0; }

    void set(std::uint64_t word, std::uint32_t offset) {
        if (!has_neighbours(word)) {
            starts()[word / page_words] = ++pages_ * page_words;
        }
        offsets()[position_of(word)] = offset;
    }

private:
    std::uint64_t position_of(std::uint64_t word) const {
        return starts()[word / page_words] + word % page_words;
    }

    Memory starts_;
    Memory offsets_;
    std::uint32_t pages_ = 0;
};

} // namespace minuend::subleq::jit
