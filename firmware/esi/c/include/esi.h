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
