#include "core/archive.hpp"

#include "core/error.hpp"
#include "core/huge_pages.hpp"

#include <algorithm>
#include <bit>

namespace minuend {

namespace {

constexpr std::size_t count_bytes = 8;

} // namespace

Archive Archive::saving(Bytes& bytes) {
    Archive archive;
    archive.out_ = &bytes;
    return archive;
}

Archive Archive::loading(std::span<const std::uint8_t> bytes) {
    Archive archive;
    archive.in_ = bytes;
    return archive;
}

void Archive::raw(std::span<std::uint8_t> bytes) {
    if (!is_loading()) {
        append_densely(*out_, bytes);
        return;
    }
    require(bytes.size() <= in_.size(), "it ends too early");
    std::copy_n(in_.begin(), bytes.size(), bytes.begin());
    in_ = in_.subspan(bytes.size());
}

void Archive::section(std::string_view name, const std::function<void()>& fields) {
    std::string stored(name);
    field(stored);
    if (is_loading()) {
        require(stored == name, "the part '" + std::string(name) + "' is missing");
        const std::size_t size = length(0);
        const auto rest = in_.subspan(size);
        in_ = in_.first(size);
        fields();
        in_ = rest;
        return;
    }
    length(0);
    const std::size_t start = out_->size();
    fields();
    const std::uint64_t size = out_->size() - start;
    for (std::size_t i = 0; i < count_bytes; ++i) {
        (*out_)[start - count_bytes + i] = static_cast<std::uint8_t>(size >> (8 * i));
    }
}

bool Archive::has_more() const {
    return !is_loading() || !in_.empty();
}

void Archive::require(bool holds, std::string_view what) const {
    if (!holds && is_loading()) {
        throw Error("the saved state is damaged: " + std::string(what));
    }
}

void Archive::field(Bytes& bytes) {
    const std::size_t size = length(bytes.size());
    if (is_loading()) {
        reserve_densely(bytes, size);
        bytes.resize(size);
    }
    raw(bytes);
}

void Archive::field(std::string& text) {
    text.resize(length(text.size()));
    raw({reinterpret_cast<std::uint8_t*>(text.data()), text.size()});
}

void Archive::field(double& value) {
    auto bits = std::bit_cast<std::uint64_t>(value);
    integer(bits, sizeof bits);
    value = std::bit_cast<double>(bits);
}

void Archive::integer(std::uint64_t& value, std::size_t bytes) {
    if (!is_loading()) {
        for (std::size_t i = 0; i < bytes; ++i) {
            out_->push_back(static_cast<std::uint8_t>(value >> (8 * i)));
        }
        return;
    }
    require(bytes <= in_.size(), "it ends too early");
    value = 0;
    for (std::size_t i = 0; i < bytes; ++i) {
        value |= std::uint64_t{in_[i]} << (8 * i);
    }
    in_ = in_.subspan(bytes);
}

std::size_t Archive::length(std::size_t current) {
    std::uint64_t count = current;
    integer(count, count_bytes);
    require(count <= in_.size(), "a length reaches past its end");
    return count;
}

} // namespace minuend
