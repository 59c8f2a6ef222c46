#pragma once

#include "core/registry.hpp"

namespace minuend {

/// Xusto's memory: 256 by 256 cells of 64 bits, row by row, that start as spaces. The program's grid is its
/// top left corner.
class ProgramSpace : public Device {
public:
    static constexpr unsigned side = 256;
    static constexpr unsigned max_grid_side = side - 1;
    static constexpr std::size_t cell_count = std::size_t{side} * side;
    static constexpr std::int64_t blank = ' ';

    static constexpr bool holds(std::int64_t x, std::int64_t y) {
        return static_cast<std::uint64_t>(x | y) < side;
    }
    static constexpr std::size_t index_of(std::size_t x, std::size_t y) { return y * side + x; }

    unsigned width() const { return width_; }
    unsigned height() const { return height_; }
    void set_grid_size(std::uint8_t width, std::uint8_t height) {
        width_ = width;
        height_ = height;
    }

    std::int64_t at(std::size_t x, std::size_t y) const { return cells_[index_of(x, y)]; }
    std::int64_t* cells() { return cells_.data(); }

    Role role() const override { return Role::ram; }
    std::uint64_t words() const override { return cell_count; }
    std::span<std::uint8_t> storage() const override;
    void serialize(Archive& archive) override;
    void inspect(Json& state) const override;

private:
    /// Mutable, as storage() hands out the bytes for writing.
    mutable std::vector<std::int64_t> cells_ = std::vector<std::int64_t>(cell_count, blank);
    std::uint8_t width_ = 1;
    std::uint8_t height_ = 1;
};

} // namespace minuend
