#pragma once

#include "core/memory.hpp"

namespace minuend::subleq {

/// Which words have been touched since power-on: the measure of a program's size on SIC-1.
class AccessMap {
public:
    /// A byte is kept for every word up to the last one mapped.
    static constexpr std::uint64_t max_words = std::uint64_t{1} << 32;

    /// Covers word indices below `words`. What was touched is kept if the size stays the same.
    void resize(std::uint64_t words);

    void touch(std::uint64_t index) {
        if (index < marks_.size() && marks_.data()[index] == 0) {
            marks_.data()[index] = 1;
            ++count_;
        }
    }
    std::uint64_t count() const { return count_; }
    /// One byte a word, non-zero once touched.
    const std::uint8_t* marks() const { return marks_.data(); }

    void serialize(Archive& archive);

private:
    Memory marks_;
    std::uint64_t count_ = 0;
};

} // namespace minuend::subleq
