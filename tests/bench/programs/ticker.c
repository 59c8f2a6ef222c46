/* Linked into each ESI workload, so that it runs with the timer armed, as it would under Linux. */
#include <esi.h>

static volatile unsigned ticks;

static void count_tick(void) {
    ++ticks;
}

__attribute__((constructor)) static void start_ticker(void) {
    esi_set_timer_handler(count_tick);
}
