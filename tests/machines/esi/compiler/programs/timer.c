/* Runs with a short timer period, so that interrupts land everywhere. */
#include "check.h"

#include <esi.h>
#include <string.h>
#include <time.h>

static volatile int ticks;
static volatile int shared = 1;
static volatile int torn_stores;
static volatile unsigned seed = 1;

static unsigned work(unsigned value, int turns) {
    char text[16];
    while (turns-- > 0) {
        shared = turns + 1;
        value = value * 2654435761U + (value >> 7) + value / 77;
        snprintf(text, sizeof text, "%x", value);
        value ^= (unsigned)strlen(text) + (unsigned char)text[1];
    }
    return value;
}

static void on_tick(void) {
    ++ticks;
    torn_stores += shared == 0;
    seed = seed * 69069 % 1000003 + (seed >> 3);
}

int main(void) {
    const unsigned undisturbed = work(seed, 300);
    const unsigned first = seed;
    esi_set_timer_handler(on_tick);
    CHECK(work(first, 300) == undisturbed);
    for (int i = 1; i < 300000; ++i) {
        shared = i;
    }
    CHECK(ticks > 500 && torn_stores == 0);

    const uint32_t state = esi_disable_interrupts();
    const int before = ticks;
    work(1, 20);
    CHECK(ticks == before);
    esi_restore_interrupts(state);
    work(1, 20);
    CHECK(ticks > before);

    esi_set_timer_handler(NULL);
    const int last = ticks;
    const uint32_t start = esi_milliseconds();
    const time_t then = time(NULL);
    struct timespec now;
    esi_sleep(30);
    CHECK(esi_milliseconds() - start >= 30 && esi_milliseconds() - start < 33 && ticks == last);
    CHECK(clock_gettime(CLOCK_REALTIME, &now) == 0 && now.tv_sec - then < 2 && then > 1700000000);
    CHECK(clock() >= 30 * (CLOCKS_PER_SEC / 1000));
    puts("done");
}
