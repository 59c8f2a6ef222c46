/* Turns the keyboard's events into Doom's. */
#include "platform.h"

#include "d_event.h"
#include "doomkeys.h"

#include <esi.h>
#include <stdlib.h>

/* Doom's queue holds 64 events and wraps round without a check. */
enum { MAX_EVENTS_PER_TIC = 32 };

static int doom_key(int usage) {
    /* SDL's scancodes are HID usages. */
    static const int keys[] = SCANCODE_TO_KEYS_ARRAY;
    switch (usage) {
    case ESI_KEY_LEFT_CONTROL:
    case ESI_KEY_RIGHT_CONTROL: return KEY_RCTRL;
    case ESI_KEY_LEFT_SHIFT:
    case ESI_KEY_RIGHT_SHIFT: return KEY_RSHIFT;
    case ESI_KEY_LEFT_ALT:
    case ESI_KEY_RIGHT_ALT: return KEY_RALT;
    default: return (unsigned)usage < arrlen(keys) ? keys[usage] : 0;
    }
}

void post_key_events(void) {
    for (int count = 0; count < MAX_EVENTS_PER_TIC; ++count) {
        const int usage = esi_key();
        if (usage == 0)
            return;
        const int key = doom_key(abs(usage));
        if (key == 0)
            continue;
        if (usage > 0)
            D_PostEvent(&(event_t){.type = ev_keydown, .data1 = key, .data2 = key, .data3 = key});
        else
            D_PostEvent(&(event_t){.type = ev_keyup, .data1 = key});
    }
}
