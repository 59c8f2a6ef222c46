/* A beep from the OPL3, and then a siren that moves from left to right. For `-m esi-sound`. */
#include <esi.h>
#include <stdio.h>

enum { RATE = 8000, BLOCKS = 100, BLOCK_FRAMES = 80 };

int main(void) {
    if (!esi_sound_open(RATE)) {
        puts("There is no sound card; run this with -m esi-sound.");
        return 1;
    }
    esi_beep(440, 200);
    esi_sleep(300);

    int phase = 0;
    for (int block = 0; block < BLOCKS; ++block) {
        const int hertz = 400 + 4 * block;
        uint32_t frames[BLOCK_FRAMES];
        for (int i = 0; i < BLOCK_FRAMES; ++i) {
            phase = (phase + hertz) % RATE;
            const int level = phase < RATE / 2 ? 60 : -60;
            frames[i] = esi_sound_frame(level * (BLOCKS - block), level * block);
        }
        esi_sound_write(frames, BLOCK_FRAMES);
    }
    return 0;
}
