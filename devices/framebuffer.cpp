#include "core/picture.hpp"
#include "core/words.hpp"
#include "devices/device_types.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace minuend {

namespace {

/// Pixels narrower than a word are packed from its low bits up.
enum class PixelLayout : std::uint8_t { mono, grey8, rgb332, rgb565, xrgb8888 };

struct PixelFormat {
    std::string_view name;
    unsigned bits;
};

// In the order of PixelLayout.
constexpr PixelFormat pixel_formats[] = {
    {"mono", 1}, {"grey8", 8}, {"rgb332", 8}, {"rgb565", 16}, {"xrgb8888", 32}};

PixelLayout format_of(const Settings& settings, unsigned word_bits) {
    if (!settings.has("format")) {
        return word_bits == 8    ? PixelLayout::rgb332
               : word_bits == 16 ? PixelLayout::rgb565
                                 : PixelLayout::xrgb8888;
    }
    const auto* found = std::ranges::find(pixel_formats, settings.text("format"), &PixelFormat::name);
    return static_cast<PixelLayout>(found - std::begin(pixel_formats));
}

/// Red in the top field and blue in the bottom one, each stretched to 8 bits.
constexpr std::uint32_t expand_rgb(std::uint32_t pixel, unsigned red_bits, unsigned green_bits,
                                   unsigned blue_bits) {
    const auto channel = [&](unsigned shift, unsigned bits) {
        const std::uint32_t top = (1U << bits) - 1;
        return (pixel >> shift & top) * 255 / top;
    };
    return channel(green_bits + blue_bits, red_bits) << 16 | channel(blue_bits, green_bits) << 8 |
           channel(0, blue_bits);
}

/// Shows a stretch of RAM as pixels, row by row from the top left, with no padding.
class Framebuffer : public Device {
public:
    Framebuffer(const Settings& settings, const BusShape& shape)
        : width_(static_cast<std::uint32_t>(settings.count("width"))),
          height_(static_cast<std::uint32_t>(settings.count("height"))),
          format_(format_of(settings, shape.word_bits)) {
        const std::uint64_t bits =
            std::uint64_t{width_} * height_ * pixel_formats[static_cast<int>(format_)].bits;
        words_ = (bits + shape.word_bits - 1) / shape.word_bits;
    }

    Role role() const override { return Role::scanner; }
    std::uint64_t words() const override { return words_; }
    void connect(Bus& /*bus*/, std::span<std::uint8_t> covered) override { cells_ = covered; }

    void inspect(Json& state) const override {
        state["width"] = width_;
        state["height"] = height_;
        state["format"] = pixel_formats[static_cast<int>(format_)].name;
    }

    bool is_display() const override { return true; }

    bool has_drawn() const override {
        // All bytes are zero exactly when the first is and each equals the next.
        return cells_[0] != 0 || std::memcmp(cells_.data(), cells_.data() + 1, cells_.size() - 1) != 0;
    }

    void draw(Picture& picture) const override {
        picture.width = width_;
        picture.height = height_;
        picture.pixels.resize(std::size_t{width_} * height_);
        std::uint32_t* const pixels = picture.pixels.data();
        const std::size_t count = picture.pixels.size();
        // Large screens use this format, so it gets a loop that vectorises.
        if (format_ == PixelLayout::xrgb8888) {
            std::memcpy(pixels, cells_.data(), count * 4);
            std::for_each(pixels, pixels + count, [](std::uint32_t& pixel) { pixel &= 0xFFFFFF; });
            return;
        }
        for (std::size_t i = 0; i < count; ++i) {
            pixels[i] = colour_at(i);
        }
    }

private:
    std::uint32_t colour_at(std::size_t pixel) const {
        switch (format_) {
        case PixelLayout::mono: return (cells_[pixel / 8] >> (pixel % 8) & 1) * 0xFFFFFFU;
        case PixelLayout::grey8: return cells_[pixel] * 0x010101U;
        case PixelLayout::rgb332: return expand_rgb(cells_[pixel], 3, 3, 2);
        case PixelLayout::rgb565: return expand_rgb(load_cell<std::uint16_t>(&cells_[pixel * 2]), 5, 6, 5);
        case PixelLayout::xrgb8888: break;
        }
        return load_cell<std::uint32_t>(&cells_[pixel * 4]) & 0xFFFFFF;
    }

    std::uint32_t width_;
    std::uint32_t height_;
    PixelLayout format_;
    std::uint64_t words_;
    std::span<std::uint8_t> cells_;
};

} // namespace

DeviceType framebuffer_type() {
    const auto side = [](const char* name) {
        return Key{.name = name,
                   .type = Key::Type::count,
                   .help = "In pixels",
                   .required = true,
                   .min = 1,
                   .max = 8192};
    };
    Key format{.name = "format",
               .type = Key::Type::choice,
               .help = "By default rgb332 for 8-bit words, rgb565 for 16-bit words, and otherwise xrgb8888"};
    for (const PixelFormat& known : pixel_formats) {
        format.choices.emplace_back(known.name);
    }
    return {"framebuffer",
            "Words of RAM shown as pixels, row by row; narrow pixels fill a word from its low bits up",
            {side("width"), side("height"), format},
            [](const Settings& settings, Board& board) {
                return std::make_unique<Framebuffer>(settings, board.bus.shape());
            }};
}

} // namespace minuend
