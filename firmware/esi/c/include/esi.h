/* The devices of an ESI machine, for programs that `minuend cc` builds. */
#ifndef ESI_H
#define ESI_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- The console ---- */

void __subleq_putchar(int c);
/* The next byte of input, or 0 if none is pending. */
int __subleq_getchar(void);

/* ---- The screen ---- */

/* `minuend cc` defines ESI_SCREEN_WIDTH and ESI_SCREEN_HEIGHT from the machine's description. */

/* The first pixel. Pixels are 0x00RRGGBB, and rows follow one another with no padding. */
uint32_t* esi_screen(void);

/* ---- The keyboard ---- */

/* The next event: a key's number when it goes down, minus that when it comes up, or 0 if there is none.
   Keys are reported once the program has drawn something. */
int esi_key(void);

/* USB HID usages. Letters, the digits 1 to 9 and the function keys count up from their first. */
enum esi_key {
    ESI_KEY_A = 4,
    ESI_KEY_Z = 29,
    ESI_KEY_1 = 30,
    ESI_KEY_0 = 39,
    ESI_KEY_ENTER = 40,
    ESI_KEY_ESCAPE = 41,
    ESI_KEY_BACKSPACE = 42,
    ESI_KEY_TAB = 43,
    ESI_KEY_SPACE = 44,
    ESI_KEY_MINUS = 45,
    ESI_KEY_EQUALS = 46,
    ESI_KEY_F1 = 58,
    ESI_KEY_F12 = 69,
    ESI_KEY_RIGHT = 79,
    ESI_KEY_LEFT = 80,
    ESI_KEY_DOWN = 81,
    ESI_KEY_UP = 82,
    ESI_KEY_LEFT_CONTROL = 224,
    ESI_KEY_LEFT_SHIFT = 225,
    ESI_KEY_LEFT_ALT = 226,
    ESI_KEY_RIGHT_CONTROL = 228,
    ESI_KEY_RIGHT_SHIFT = 229,
    ESI_KEY_RIGHT_ALT = 230
};

/* ---- Sound ---- */

/* Whether there is a sound card, as on `esi-sound`. Without one, the other functions do nothing. */
int esi_has_sound(void);
/* Starts a sine wave of up to 6,200 Hz on the OPL3, in place of whatever that was playing, and returns. */
void esi_beep(uint32_t hertz, uint32_t milliseconds);

enum { ESI_SOUND_CAPACITY = 16384, ESI_OPL3_MAX_DELAY = 32767 };

/* Starts an empty stream of 4,000 to 96,000 frames a second. Returns 0 if it cannot. */
int esi_sound_open(uint32_t rate);
/* Adds frames to the stream. It waits while ESI_SOUND_CAPACITY are queued, which a timer handler must avoid.
 */
void esi_sound_write(const uint32_t* frames, uint32_t count);
/* The frames that have been written and not yet played. */
uint32_t esi_sound_queued(void);

/* A frame, from samples of -32,768 to 32,767. */
static inline uint32_t esi_sound_frame(int32_t left, int32_t right) {
    return ((uint32_t)right << 16) + (uint32_t)(left < 0 ? left + 0x10000 : left);
}

/* Writes a register of the OPL3 after `delay` milliseconds. Delayed writes keep their order. */
void esi_opl3_write(uint32_t address, uint32_t value, uint32_t delay);
/* Drops the delayed writes, and releases every key. */
void esi_opl3_stop(void);

/* ---- Time ---- */

struct esi_time {
    int64_t seconds; /* since 1970 */
    int32_t nanoseconds;
};

struct esi_time esi_clock(void);
/* Milliseconds since the program started. */
uint32_t esi_milliseconds(void);
/* Waits in an idle loop, during which the emulator sleeps. The wait ends at a timer interrupt, so it can be a
 * few milliseconds longer than asked. */
void esi_sleep(uint32_t milliseconds);

/* ---- The timer ---- */

/* Has `handler` called at each timer interrupt, with interrupts off. NULL removes it. */
void esi_set_timer_handler(void (*handler)(void));
/* Disables interrupts, and returns the state to pass to esi_restore_interrupts. */
uint32_t esi_disable_interrupts(void);
void esi_restore_interrupts(uint32_t state);

#ifdef __cplusplus
}
#endif

#endif
