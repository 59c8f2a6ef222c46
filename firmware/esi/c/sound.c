/* The sound card: its ring of samples, and its OPL3. */
#include "platform.h"

#include <stdbool.h>
#include <stdlib.h>

struct card {
    uint32_t opl3, base, capacity, produced, rate, played;
};

/* NULL if the program was linked for a machine with no card. */
extern volatile struct card* const __c_sound;

static uint32_t* ring;
static uint32_t produced;

/* The card's words read as 0, whatever was subtracted. So an image also runs, in silence, without one. */
int esi_has_sound(void) {
    static bool is_known, has_card;
    if (!is_known && __c_sound != NULL) {
        __subleq_subtract(&__c_sound->rate, 1); /* out of range, and so ignored */
        has_card = __c_sound->rate == 0;
    }
    is_known = true;
    return has_card;
}

int esi_sound_open(uint32_t rate) {
    if (!esi_has_sound() || rate < 4000 || rate > 96000) {
        return 0;
    }
    if (ring == NULL && (ring = malloc(ESI_SOUND_CAPACITY * sizeof *ring)) == NULL) {
        return 0;
    }
    produced = 0;
    __subleq_subtract(&__c_sound->base, 0);
    __subleq_subtract(&__c_sound->rate, rate);
    __subleq_subtract(&__c_sound->capacity, ESI_SOUND_CAPACITY);
    __subleq_subtract(&__c_sound->produced, produced);
    __subleq_subtract(&__c_sound->base, (uint32_t)ring / sizeof *ring);
    return 1;
}

uint32_t esi_sound_queued(void) {
    return ring != NULL ? produced - __c_sound->played : 0;
}

void esi_sound_write(const uint32_t* frames, uint32_t count) {
    while (ring != NULL && count != 0) {
        uint32_t room = ESI_SOUND_CAPACITY - esi_sound_queued();
        uint32_t* next = ring + produced % ESI_SOUND_CAPACITY;
        for (; room != 0 && count != 0; --room, --count, ++produced) {
            *next++ = *frames++;
            if (next == ring + ESI_SOUND_CAPACITY) {
                next = ring;
            }
        }
        __subleq_subtract(&__c_sound->produced, produced);
        if (count != 0) {
            __c_rest();
        }
    }
}

void esi_opl3_write(uint32_t address, uint32_t value, uint32_t delay) {
    if (esi_has_sound()) {
        delay = delay < ESI_OPL3_MAX_DELAY ? delay : ESI_OPL3_MAX_DELAY;
        __subleq_subtract(&__c_sound->opl3, delay << 17 | (address & 0x1FF) << 8 | (value & 0xFF));
    }
}

void esi_opl3_stop(void) {
    esi_opl3_write(0x1FF, 0, 0);
}

void esi_beep(uint32_t hertz, uint32_t milliseconds) {
    /* The first voice becomes a sine wave that starts and stops at once. Its modulator never starts. */
    static const struct {
        uint32_t address, value;
    } sine[] = {{0x60, 0x00}, {0x80, 0x0F}, {0x23, 0x21}, {0x43, 0x00},
                {0x63, 0xF0}, {0x83, 0x0F}, {0xE3, 0x00}, {0xC0, 0x31}};
    enum { chip_rate = 49716, highest = 6200, key_on = 0x20 };

    /* The pitch is number * chip_rate / 2^(20 - block), and the number has 10 bits. */
    hertz = hertz < highest ? hertz : highest;
    uint32_t block = 0;
    uint32_t number;
    while ((number = (((uint64_t)hertz << (20 - block)) + chip_rate / 2) / chip_rate) > 0x3FF) {
        ++block;
    }
    esi_opl3_stop();
    for (size_t i = 0; i < sizeof sine / sizeof *sine; ++i) {
        esi_opl3_write(sine[i].address, sine[i].value, 0);
    }
    esi_opl3_write(0xA0, number, 0);
    esi_opl3_write(0xB0, key_on | block << 2 | number >> 8, 0);
    esi_opl3_write(0xB0, block << 2 | number >> 8, milliseconds);
}
