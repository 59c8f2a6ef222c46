/* The part of <esi.h> that Doom uses, for a native build: a screen that nobody sees, and no keys. */
#include <esi.h>

#include <time.h>

uint32_t* esi_screen(void) {
    static uint32_t pixels[ESI_SCREEN_WIDTH * ESI_SCREEN_HEIGHT];
    return pixels;
}

int esi_key(void) {
    return 0;
}

static int64_t monotonic_milliseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

static int64_t start;

__attribute__((constructor)) static void note_start(void) {
    start = monotonic_milliseconds();
}

uint32_t esi_milliseconds(void) {
    return (uint32_t)(monotonic_milliseconds() - start);
}

void esi_sleep(uint32_t milliseconds) {
    const struct timespec length = {.tv_sec = milliseconds / 1000, .tv_nsec = milliseconds % 1000 * 1000000};
    nanosleep(&length, NULL);
}
