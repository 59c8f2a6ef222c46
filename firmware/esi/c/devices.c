/* The console, the screen and the keyboard. */
#include "platform.h"

#include <stdbool.h>

extern uint32_t* const __c_screen;
extern const int __c_screen_needs_timer;

int __c_read_console(void) {
    int word;
    while ((word = __subleq_read_console()) == 0) {
        __c_rest();
    }
    return word == -1 ? -1 : word & 0xFF;
}

uint32_t* esi_screen(void) {
    static bool is_in_use;
    if (!is_in_use) {
        is_in_use = true;
        __c_count_timer_users(__c_screen_needs_timer);
    }
    return __c_screen;
}

int esi_key(void) {
    return __subleq_getchar();
}
