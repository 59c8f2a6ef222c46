#include "frontend/window/caption.hpp"

#include "frontend/window/text_box.hpp"

#include <SDL_render.h>
#include <algorithm>
#include <cmath>

namespace minuend {

void Caption::show(std::string text, Clock::duration duration) {
    text_ = std::move(text);
    end_ = duration == Clock::duration::zero() ? Clock::time_point::max() : Clock::now() + duration;
}

bool Caption::expire() {
    const bool has_expired = is_shown() && Clock::now() >= end_;
    if (has_expired) {
        text_.clear();
    }
    return has_expired;
}

void Caption::draw(SDL_Renderer* renderer, float density) const {
    if (!is_shown()) {
        return;
    }
    int width = 0;
    int height = 0;
    SDL_GetRendererOutputSize(renderer, &width, &height);
    // A dot of the font is two of the window's units. X reports no density, so dots also grow with the
    // window. They shrink in one that is too small for the list of keys.
    const int wanted = std::max(static_cast<int>(std::lround(2 * density)), width / 640);
    const int scale = std::max(1, std::min({wanted, width / 290, height / 140}));
    const int margin = 4 * scale;
    const Picture box = draw_text_box(text_, std::max(0, width - 2 * margin) / scale);
    const auto box_width = static_cast<int>(box.width);
    const auto box_height = static_cast<int>(box.height);

    SDL_Rect place{margin, height - margin - box_height * scale, box_width * scale, box_height * scale};
    if (position_ == Position::middle) {
        place.x = (width - place.w) / 2;
        place.y = std::max(0, (height - place.h) / 2);
    }
    if (SDL_Texture* texture = SDL_CreateTexture(renderer, SDL_PIXELFORMAT_ARGB8888, SDL_TEXTUREACCESS_STATIC,
                                                 box_width, box_height)) {
        SDL_UpdateTexture(texture, nullptr, box.pixels.data(), box_width * 4);
        SDL_SetTextureBlendMode(texture, SDL_BLENDMODE_BLEND);
        SDL_RenderCopy(renderer, texture, nullptr, &place);
        SDL_DestroyTexture(texture);
    }
}

} // namespace minuend
