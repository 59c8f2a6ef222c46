#pragma once

#include "machines/subleq/asm/target.hpp"

namespace minuend::esi {

/// An image, seen as the target's words.
class ImageWords {
public:
    ImageWords(const Bytes& image, const Target& target) : image_(image), target_(target) {}

    std::size_t count() const { return image_.size() / target_.word_bytes; }
    Word operator[](std::size_t index) const;
    Address address_of(std::size_t index) const { return index * target_.cpu.stride(); }
    /// The address that an operand of the instruction at `start` names, with its indirection bit.
    Address operand(std::size_t start, unsigned operand) const;
    /// The word at this address, if it is a whole word of the image.
    std::optional<std::size_t> index_of(Address address) const;
    bool branches_to_next(std::size_t start) const;

private:
    const Bytes& image_;
    const Target& target_;
};

/// Guesses at which words instructions start. No two of them overlap. Nothing in an image marks its code,
/// so this follows the flow from the first word, and from every instruction that branches to its successor.
std::vector<bool> find_instructions(const ImageWords& words, const Target& target);

} // namespace minuend::esi
