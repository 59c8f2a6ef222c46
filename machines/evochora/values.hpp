#pragma once

#include "core/archive.hpp"
#include "devices/world/cell.hpp"
#include "devices/world/torus.hpp"

namespace minuend::evochora {

/// A nullable reference to one register or stack entry, which holds a scalar or a vector.
class ValueRef {
public:
    ValueRef() = default;
    explicit ValueRef(std::int32_t* words) : words_(words) {}

    explicit operator bool() const { return words_ != nullptr; }
    bool holds_scalar() const { return words_ != nullptr && words_[0] != vector_tag; }
    bool holds_vector() const { return words_ != nullptr && words_[0] == vector_tag; }

    /// For a vector, only the type is meaningful.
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
    void copy(ValueRef from, unsigned axes) const {
        words_[0] = from.words_[0];
        if (from.words_[0] == vector_tag) {
            set_vector(axes, [&](unsigned axis) { return from.words_[axis + 1]; });
        }
    }

    static constexpr auto vector_tag = static_cast<std::int32_t>(Type::vector);

private:
    std::int32_t* words_ = nullptr;
};

/// An array of registers, or a stack. Each entry has a word for its type and payload, and one for each axis.
class Values {
public:
    explicit Values(unsigned axes) : width_(axes + 1) {}

    std::uint32_t size() const { return size_; }
    bool empty() const { return size_ == 0; }
    ValueRef operator[](std::uint32_t index) { return ValueRef(words_.data() + index * width_); }
    /// 0 is the top.
    ValueRef from_top(std::uint32_t depth) { return (*this)[size_ - 1 - depth]; }
    /// The caller must set the new entry. Invalidates earlier references.
    ValueRef push() {
        if (std::size_t{size_} * width_ == words_.size()) [[unlikely]] {
            grow();
        }
        return (*this)[size_++];
    }
    /// Null if the stack is empty. The reference is valid until the next push.
    ValueRef pop() { return empty() ? ValueRef() : (*this)[--size_]; }
    void prefetch() const { __builtin_prefetch(words_.data()); }
    /// Replaces the contents with `count` entries of DATA:0.
    void reset(std::uint32_t count);
    /// Moves the entry at this depth to the top.
    void raise(std::uint32_t depth);

    /// Only the type is meaningful if the entry is a vector.
    Cell cell(std::uint32_t index) const { return {words_[index * width_]}; }
    /// Empty if the entry is a scalar, or if there is no such entry.
    VectorView vector(std::uint32_t index) const {
        const bool is_vector = index < size_ && words_[index * width_] == ValueRef::vector_tag;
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
