#include "frontend/soup/pictures.hpp"

#include <algorithm>
#include <cmath>

namespace minuend::soup {
namespace {

constexpr std::uint32_t rule_colour = 0x303440;
constexpr std::uint32_t label_colour = 0x9AA0B0;
constexpr std::uint32_t takeover_colour = 0xC08030;
constexpr std::uint32_t curve_colour = 0x60E0A0;

constexpr std::uint32_t dot = 2;
constexpr std::uint32_t glyph_width = 4 * dot;
constexpr std::uint32_t glyph_height = 5 * dot;
constexpr std::uint32_t margin = 24;

/// A 3x5 font with the characters that the axes need. Each octal digit is a row.
std::uint32_t glyph_of(char character) {
    constexpr std::string_view characters = "0123456789CEHNOPRTY";
    constexpr std::array<std::uint32_t, characters.size()> glyphs{
        075557, 026227, 071747, 071717, 055711, 074717, 074757, 071111, 075757, 075717,
        034443, 074647, 055755, 065555, 025552, 065644, 065655, 072222, 055222};
    const std::size_t index = characters.find(character);
    return index == std::string_view::npos ? 0 : glyphs[index];
}

void draw_label(const Viewport& viewport, std::uint32_t x, std::uint32_t y, std::string_view text) {
    for (const char character : text) {
        for (std::uint32_t bit = 0; bit < 15; ++bit) {
            if ((glyph_of(character) >> (14 - bit) & 1) != 0) {
                viewport.fill(x + bit % 3 * dot, y + bit / 3 * dot, dot, dot, label_colour);
            }
        }
        x += glyph_width;
    }
}

/// Maps epochs and entropies to pixels of the plot area.
struct Scales {
    static constexpr double bottom = -0.25;

    const Viewport& area;
    double top;
    double epochs;

    std::uint32_t x(std::uint64_t epoch) const {
        return std::lround(std::min(static_cast<double>(epoch) / epochs, 1.0) * (area.width - dot));
    }
    std::uint32_t y(double entropy) const {
        return std::lround((top - std::clamp(entropy, bottom, top)) / (top - bottom) * (area.height - dot));
    }
};

void draw_segment(const Scales& scales, const Measurement& from, const Measurement& to) {
    const double x = scales.x(from.epochs);
    const double y = scales.y(from.higher_entropy);
    const double across = scales.x(to.epochs) - x;
    const double down = scales.y(to.higher_entropy) - y;
    const int steps = static_cast<int>(std::max({std::abs(across), std::abs(down), 1.0}));
    for (int step = 0; step <= steps; ++step) {
        scales.area.fill(std::lround(x + across * step / steps), std::lround(y + down * step / steps), dot,
                         dot, curve_colour);
    }
}

} // namespace

void draw_entropy_plot(const Viewport& viewport, std::span<const Measurement> history, std::uint64_t epochs,
                       double takeover_entropy) {
    double highest = takeover_entropy;
    for (const Measurement& row : history) {
        highest = std::max(highest, row.higher_entropy);
    }
    const int top = static_cast<int>(std::min(highest, 7.0)) + 1;
    const Viewport area{viewport.picture, viewport.left + margin, viewport.top + margin,
                        viewport.width - 2 * margin, viewport.height - 2 * margin};
    const Scales scales{area, static_cast<double>(top), std::max(static_cast<double>(epochs), 1.0)};

    for (int level = 0; level <= top; ++level) {
        area.fill(0, scales.y(level), area.width, 1, rule_colour);
        draw_label(viewport, glyph_width, margin + scales.y(level) - glyph_height / 2, std::to_string(level));
    }
    for (std::uint32_t x = 0; x < area.width; x += 8) {
        area.fill(x, scales.y(takeover_entropy), 4, 1, takeover_colour);
    }
    const std::string end = "EPOCH " + std::to_string(epochs);
    const std::uint32_t baseline = viewport.height - margin + dot;
    draw_label(viewport, margin, glyph_height / 2, "ENTROPY");
    draw_label(viewport, margin, baseline, "0");
    draw_label(viewport, viewport.width - margin - end.size() * glyph_width, baseline, end);
    for (std::size_t i = 0; i < history.size(); ++i) {
        draw_segment(scales, history[i == 0 ? 0 : i - 1], history[i]);
    }
}

} // namespace minuend::soup
