#pragma once

#include "devices/world/cell.hpp"
#include "devices/world/torus.hpp"

namespace minuend {
class Archive;
}

namespace minuend::evochora {

/// A view of one register or stack entry, which holds a scalar or a vector. It may be null.
class Slot {
public:
    Slot() = default;
    explicit Slot(std::int32_t* words) : words_(words) {}

    explicit operator bool() const { return words_ != nullptr; }
    bool holds_scalar() const { return words_ != nullptr && words_[0] != vector_tag; }
    bool holds_vector() const { return words_ != nullptr && words_[0] == vector_tag; }

    /// Of a vector, only the type means anything.
    Cell cell() const { return {words_[0]}; }
    VectorView vector(unsigned axes) const { return {words_ + 1, axes}; }

    void set(Cell cell) const { words_[0] = cell.bits; }
    template <typename Component>
    void set_vector(unsigned axes, const Component& component) const {
        words_[0] = vector_tag;
        for (unsigned axis = 0; axis < axes; ++axis) {
            words_[axis + 1] = component(axis);
        }
    }
    void copy(Slot from, unsigned axes) const {
        words_[0] = from.words_[0];
        if (from.words_[0] == vector_tag) {
            set_vector(axes, [&](unsigned axis) { return from.words_[axis + 1]; });
        }
    }

    static constexpr auto vector_tag = static_cast<std::int32_t>(Type::vector);

private:
    std::int32_t* words_ = nullptr;
};

/// Registers or a stack, in one block. Each entry has a word for its cell and one for each axis.
class Values {
public:
    explicit Values(unsigned axes) : width_(axes + 1) {}

    std::uint32_t size() const { return size_; }
    bool empty() const { return size_ == 0; }
    Slot operator[](std::uint32_t index) { return Slot(words_.data() + index * width_); }
    /// 0 is the top.
    Slot from_top(std::uint32_t depth) { return (*this)[size_ - 1 - depth]; }
    /// The new entry is to be set. Earlier slots are no longer valid.
    Slot push() {
        if (std::size_t{size_} * width_ == words_.size()) [[unlikely]] {
            grow();
        }
        return (*this)[size_++];
    }
    /// Null if there is nothing to pop. The slot is valid until the next push.
    Slot pop() { return empty() ? Slot() : (*this)[--size_]; }
    void prefetch() const { __builtin_prefetch(words_.data()); }
    /// Makes it `count` times DATA:0.
    void reset(std::uint32_t count);
    /// Moves the entry at this depth to the top.
    void raise(std::uint32_t depth);

    /// Empty if the entry is a scalar, or if there is no such entry.
    VectorView vector(std::uint32_t index) const {
        const bool is_vector = index < size_ && words_[index * width_] == Slot::vector_tag;
        return is_vector ? VectorView(words_).subspan(index * width_ + 1, width_ - 1) : VectorView();
    }
    /// "DATA:3" or "1|0".
    std::string text(std::uint32_t index) const;
    void serialize(Archive& archive);

private:
    void grow();

    std::uint32_t size_ = 0;
    std::uint32_t width_;
    std::vector<std::int32_t> words_;
};

} // namespace minuend::evochora
