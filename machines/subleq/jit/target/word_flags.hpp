#pragma once

#include "core/huge_pages.hpp"
#include "core/memory.hpp"

namespace minuend::subleq::jit {

/// A byte of flags for each guest word. Translated code tests it before a store through a pointer.
class WordFlags {
public:
    /// A translation assumes the word's present value, as an operand or as a constant.
    static constexpr std::uint8_t depended_on = 1;
    /// Translations may write the word without a check, so none may depend on it.
    static constexpr std::uint8_t variable = 2;
    /// A store through a pointer has invalidated translations once. A second makes the word a variable.
    static constexpr std::uint8_t invalidated_once = 4;
    /// Translated code keeps the word in a host register.
    static constexpr std::uint8_t pinned = 8;
    /// A device watches the word.
    static constexpr std::uint8_t device = 16;
    /// The code at this address goes straight to the optimising tier.
    static constexpr std::uint8_t skips_baseline = 32;

    WordFlags(std::uint64_t words, unsigned address_shift) : bytes_(words), shift_(address_shift) {
        prefer_huge_pages(bytes_.data(), bytes_.size());
    }

    /// `address` must be in storage.
    std::uint8_t& operator[](Address address) const { return bytes_.data()[address >> shift_]; }
    std::uint8_t* data() const { return bytes_.data(); }

private:
    Memory bytes_;
    unsigned shift_;
};

} // namespace minuend::subleq::jit
