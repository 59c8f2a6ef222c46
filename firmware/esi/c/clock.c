/* Time, and sleeping. */
#include "platform.h"

#include <errno.h>
#include <sys/time.h>
#include <sys/times.h>
#include <time.h>
#include <unistd.h>

_Static_assert(CLOCKS_PER_SEC == 1000000, "times() counts microseconds");

static struct esi_time started;

struct esi_time esi_clock(void) {
    uint32_t words[3];
    __subleq_read_clock(words);
    return (struct esi_time){(int64_t)((uint64_t)words[1] << 32 | words[0]), (int32_t)words[2]};
}

void __c_start_clock(void) {
    started = esi_clock();
}

static struct esi_time time_run(void) {
    const struct esi_time now = esi_clock();
    const int borrow = now.nanoseconds < started.nanoseconds;
    return (struct esi_time){now.seconds - started.seconds - borrow,
                             now.nanoseconds - started.nanoseconds + (borrow ? 1000000000 : 0)};
}

uint64_t __c_microseconds(void) {
    const struct esi_time run = time_run();
    return (uint64_t)run.seconds * 1000000 + (uint32_t)run.nanoseconds / 1000;
}

uint32_t esi_milliseconds(void) {
    const struct esi_time run = time_run();
    return (uint32_t)run.seconds * 1000 + (uint32_t)run.nanoseconds / 1000000;
}

static void sleep_for(uint64_t microseconds) {
    for (const uint64_t start = __c_microseconds(); __c_microseconds() - start < microseconds;) {
        __c_rest();
    }
}

void esi_sleep(uint32_t milliseconds) {
    sleep_for((uint64_t)milliseconds * 1000);
}

REPLACEABLE int usleep(useconds_t microseconds) {
    sleep_for(microseconds);
    return 0;
}

REPLACEABLE unsigned sleep(unsigned seconds) {
    sleep_for((uint64_t)seconds * 1000000);
    return 0;
}

REPLACEABLE int nanosleep(const struct timespec* time, struct timespec* left) {
    (void)left; /* a sleep is never interrupted */
    if (time->tv_sec < 0 || time->tv_nsec < 0 || time->tv_nsec >= 1000000000) {
        errno = EINVAL;
        return -1;
    }
    sleep_for((uint64_t)time->tv_sec * 1000000 + ((uint32_t)time->tv_nsec + 999) / 1000);
    return 0;
}

/* Every clock but the real-time one counts from the program's start. */
REPLACEABLE int clock_gettime(clockid_t clock, struct timespec* time) {
    const struct esi_time now = clock == CLOCK_REALTIME ? esi_clock() : time_run();
    *time = (struct timespec){now.seconds, now.nanoseconds};
    return 0;
}

REPLACEABLE int gettimeofday(struct timeval* time, void* zone) {
    (void)zone;
    if (time != NULL) {
        const struct esi_time now = esi_clock();
        *time = (struct timeval){now.seconds, now.nanoseconds / 1000};
    }
    return 0;
}

REPLACEABLE clock_t times(struct tms* used) {
    const clock_t run = (clock_t)__c_microseconds();
    if (used != NULL) {
        *used = (struct tms){.tms_utime = run};
    }
    return run;
}
