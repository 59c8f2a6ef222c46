#include "machines/evochora/values.hpp"

#include <algorithm>

namespace minuend::evochora {

void Values::grow() {
    words_.resize(std::max<std::size_t>(2 * words_.size(), 2 * width_));
}

void Values::reset(std::uint32_t count) {
    size_ = count;
    words_.assign(std::size_t{count} * width_, 0);
    for (std::uint32_t index = 0; index < count; ++index) {
        (*this)[index].set(Cell::of(Type::data, 0));
    }
}

void Values::raise(std::uint32_t depth) {
    std::int32_t* const end = words_.data() + size_ * width_;
    std::rotate(end - (depth + 1) * width_, end - depth * width_, end);
}

std::string Values::text(std::uint32_t index) const {
    return vector(index).empty() ? to_text(cell(index)) : to_text(vector(index));
}

void Values::serialize(Archive& archive) {
    std::uint32_t count = size_;
    archive(count);
    size_ = 0;
    while (size_ < count) {
        push();
        std::int32_t* const entry = words_.data() + (size_ - 1) * width_;
        archive(entry[0]);
        archive.require(entry[0] == ValueRef::vector_tag || Cell{entry[0]}.is_scalar(),
                        "a value has no known type");
        for (std::uint32_t word = 1; word < width_ && entry[0] == ValueRef::vector_tag; ++word) {
            archive(entry[word]);
        }
    }
}

} // namespace minuend::evochora
