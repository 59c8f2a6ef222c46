#pragma once

#include "core/registry.hpp"

namespace minuend {

/// Shows a stretch of RAM as pixels, row by row from the top left, with no padding.
class Framebuffer : public Device {
public:
    /// Pixels narrower than a word are packed from its low bits up.
    enum class Format : std::uint8_t { mono, grey8, rgb332, rgb565, xrgb8888 };

    Framebuffer(const Settings& settings, const BusShape& shape);

    Role role() const override { return Role::scanner; }
    std::uint64_t words() const override { return words_; }
    void connect(Bus& /*bus*/, std::span<std::uint8_t> covered) override { cells_ = covered; }
    void inspect(Json& state) const override;

    bool is_display() const override { return true; }
    bool has_drawn() const override;
    void draw(Picture& picture) const override;

private:
    std::uint32_t colour_at(std::size_t pixel) const;

    std::uint32_t width_;
    std::uint32_t height_;
    Format format_;
    std::uint64_t words_;
    std::span<std::uint8_t> cells_;
};

DeviceType framebuffer_type();

} // namespace minuend
