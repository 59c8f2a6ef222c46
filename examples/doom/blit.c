/* Scales a frame onto the screen. A byte costs ESI about ten words, so only changed words are unpacked. */
#include "platform.h"

#include <esi.h>
#include <stdbool.h>

#define MIN(a, b) ((a) < (b) ? (a) : (b))

/* Columns are repeated a whole number of times. Rows are stretched further, towards a monitor's 4:3. */
enum {
    SCALE = MIN(ESI_SCREEN_WIDTH / SCREENWIDTH, ESI_SCREEN_HEIGHT / SCREENHEIGHT),
    WIDTH = SCREENWIDTH * SCALE,
    HEIGHT = MIN(SCREENHEIGHT_4_3 * SCALE, ESI_SCREEN_HEIGHT),
    LEFT = (ESI_SCREEN_WIDTH - WIDTH) / 2,
    TOP = (ESI_SCREEN_HEIGHT - HEIGHT) / 2,
    MIN_LINES = HEIGHT / SCREENHEIGHT
};
_Static_assert(SCALE >= 1, "Doom needs a screen of at least 320 by 200 pixels");

static union pixels shown_pixels[FRAME_WORDS];
static uint32_t shown_palette[PALETTE_SIZE];
static bool anything_shown;

static bool update_palette(const uint32_t* palette) {
    bool changed = false;
    for (int i = 0; i < PALETTE_SIZE; ++i) {
        if (shown_palette[i] != palette[i]) {
            shown_palette[i] = palette[i];
            changed = true;
        }
    }
    return changed;
}

/* Inlined with a constant `lines`, so that the inner loops unroll into plain stores. */
static inline __attribute__((always_inline)) void blit_row(uint32_t* out, const union pixels* in,
                                                           union pixels* old, int lines, bool redraw) {
    for (const union pixels* end = in + ROW_WORDS; in != end; ++in, ++old, out += 4 * SCALE) {
        if (in->word == old->word && !redraw)
            continue;
        old->word = in->word;
#pragma GCC unroll 4
        for (int i = 0; i < 4; ++i) {
            const uint32_t colour = shown_palette[in->index[i]];
#pragma GCC unroll 8
            for (int y = 0; y < lines; ++y) {
#pragma GCC unroll 8
                for (int x = 0; x < SCALE; ++x)
                    out[y * ESI_SCREEN_WIDTH + i * SCALE + x] = colour;
            }
        }
    }
}

void blit(const struct frame* frame) {
    const bool redraw = update_palette(frame->palette) || !anything_shown;
    anything_shown = true;

    uint32_t* out = esi_screen() + TOP * ESI_SCREEN_WIDTH + LEFT;
    int error = 0;
    for (int row = 0; row < FRAME_WORDS; row += ROW_WORDS) {
        /* Bresenham's method spreads the taller rows evenly. */
        error += HEIGHT % SCREENHEIGHT;
        if (error >= SCREENHEIGHT) {
            error -= SCREENHEIGHT;
            blit_row(out, &frame->pixels[row], &shown_pixels[row], MIN_LINES + 1, redraw);
            out += (MIN_LINES + 1) * ESI_SCREEN_WIDTH;
        } else {
            blit_row(out, &frame->pixels[row], &shown_pixels[row], MIN_LINES, redraw);
            out += MIN_LINES * ESI_SCREEN_WIDTH;
        }
    }
}
