/* Plays the start of a demo as fast as it can and prints checksums, which are the same on every machine.
   With -noblit, frames are drawn and summed but not put on the screen. */
#include "platform.h"

#include "i_timer.h"
#include "m_argv.h"

#include <esi.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { FRAMES = 500, FRAMES_PER_REPORT = 100 };

/* Fletcher's checksum on words. It needs only additions, and the second sum depends on position. */
struct checksum {
    uint32_t sum, sum_of_sums;
};

static inline void add_word(struct checksum* checksum, uint32_t word) {
    checksum->sum += word;
    checksum->sum_of_sums += checksum->sum;
}

static struct checksum add_frame(struct checksum checksum, const struct frame* frame) {
#pragma GCC unroll 8
    for (int i = 0; i < FRAME_WORDS; ++i)
        add_word(&checksum, frame->pixels[i].word);
    for (int i = 0; i < PALETTE_SIZE; ++i)
        add_word(&checksum, frame->palette[i]);
    return checksum;
}

static struct checksum screen_checksum(void) {
    struct checksum checksum = {0, 0};
    const uint32_t* screen = esi_screen();
    for (int i = 0; i < ESI_SCREEN_WIDTH * ESI_SCREEN_HEIGHT; ++i)
        add_word(&checksum, screen[i]);
    return checksum;
}

static void print_checksum(const char* name, struct checksum checksum) {
    printf(" %s %08" PRIx32 "%08" PRIx32, name, checksum.sum_of_sums, checksum.sum);
}

/* The screen wipe follows the clock, so time passes only when Doom sleeps. */
static int now;

int I_GetTimeMS(void) {
    return now;
}

void I_Sleep(int milliseconds) {
    now += milliseconds;
}

/* A key would open the menu and change the frames. */
void I_StartTic(void) {}

void present(const struct frame* frame) {
    static struct checksum drawn;
    static int count;
    static boolean blitting;

    if (count++ == 0)
        blitting = !M_ParmExists("-noblit");
    drawn = add_frame(drawn, frame);
    if (blitting)
        blit(frame);

    if (count % FRAMES_PER_REPORT == 0) {
        printf("frame %d:", count);
        print_checksum("drawn", drawn);
        if (blitting)
            print_checksum("screen", screen_checksum());
        putchar('\n');
    }
    if (count == FRAMES)
        exit(EXIT_SUCCESS);
}

int main(int argc, char** argv) {
    /* Empty names keep the game's saved settings from changing the frames. Freedoom's DeHackEd patch would
       cause a warning. */
    static char* const defaults[] = {"-timedemo", "demo1", "-config", "", "-extraconfig", "", "-nodeh", NULL};
    start_doom(argc, argv, defaults);
}
