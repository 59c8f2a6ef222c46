/* Keeps the runtime busy with bytes, shifts, masks, products and quotients, while a timer interrupts it. */
#include <esi.h>
#include <stdint.h>
#include <stdio.h>

static union {
    uint8_t bytes[256];
    int8_t signed_bytes[256];
    uint16_t halves[128];
    int16_t signed_halves[128];
} buffer;

static volatile uint32_t ticks;

static void on_tick(void) {
    ticks = ticks * 3 + (buffer.bytes[ticks & 255] >> 1) + 1;
}

static uint32_t next_random(void) {
    static uint32_t state = 2463534242U;
    state ^= state << 13;
    state ^= state >> 17;
    state ^= state << 5;
    return state;
}

/* A word of any length, or a value at an edge. */
static uint32_t next_operand(void) {
    const uint32_t choice = next_random();
    const unsigned places = choice >> 27;
    switch (choice >> 8 & 7) {
    case 0: return (1U << places) + choice % 3 - 1;
    case 1: return -(next_random() >> places);
    case 2:
    case 3: return next_random() >> places;
    default: return next_random();
    }
}

static uint32_t use_memory(uint32_t a, uint32_t b) {
    buffer.bytes[a & 255] = (uint8_t)b;
    buffer.halves[b >> 25] = (uint16_t)(a >> 5);
    return buffer.bytes[b >> 3 & 255] + buffer.signed_bytes[a >> 24] + buffer.halves[a >> 9 & 127] +
           buffer.signed_halves[b & 127];
}

static uint32_t use_bits(uint32_t a, uint32_t b) {
    const uint32_t shifted = (a << (b & 31)) + (a >> (b >> 27)) + (uint32_t)((int32_t)b >> (a & 31));
    return shifted + (a & b) * 3 + (a | b) * 5 + (a ^ b) + (a & 0x00FF0FF0) + (b | 0x81) + ((int32_t)a >> 7);
}

static uint32_t use_arithmetic(uint32_t a, uint32_t b) {
    uint32_t sum =
        a * b + (uint32_t)((uint64_t)a * b >> 32) + (uint32_t)((int64_t)(int32_t)a * (int32_t)b >> 32);
    sum += a / 10 + b % 1000;
    if (b != 0) {
        sum += a / b + a % b * 7;
    }
    if (b != 0 && b != UINT32_MAX) {
        sum += (uint32_t)((int32_t)a / (int32_t)b) + (uint32_t)((int32_t)a % (int32_t)b);
    }
    return sum;
}

int main(void) {
    esi_set_timer_handler(on_tick);
    uint32_t checksum = 0;
    for (unsigned turn = 1;; ++turn) {
        const uint32_t a = next_operand();
        const uint32_t b = next_operand();
        checksum = checksum * 33 + use_memory(a, b) + use_bits(a, b) + use_arithmetic(a, b);
        if (turn % 256 == 0) {
            printf("%08lx %lu\n", (unsigned long)checksum, (unsigned long)ticks);
        }
    }
}
