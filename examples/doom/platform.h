/* What the files of the platform layer share. */
#ifndef PLATFORM_H
#define PLATFORM_H

#include "i_video.h"

#include <stdint.h>

enum { ROW_WORDS = SCREENWIDTH / 4, FRAME_WORDS = ROW_WORDS * SCREENHEIGHT, PALETTE_SIZE = 256 };

/* Four pixels, so that a frame can be compared, copied and summed in whole words. */
union pixels {
    uint32_t word;
    pixel_t index[4];
};

struct frame {
    union pixels pixels[FRAME_WORDS];
    uint32_t palette[PALETTE_SIZE]; /* 0x00RRGGBB */
};

/* blit.c */
void blit(const struct frame* frame);

/* keyboard.c */
void post_key_events(void);

/* music.c */
void start_music(void);
/* Plays the next stretch of the score, which the card will reach in `delay` milliseconds. */
void advance_music(uint32_t microseconds, uint32_t delay);

/* start.c. The user's arguments take precedence over `defaults`, which ends with NULL. */
_Noreturn void start_doom(int argc, char** argv, char* const* defaults);

/* game.c or timedemo.c */
void present(const struct frame* frame);

#endif
