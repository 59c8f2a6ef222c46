/* Runs on a machine with 1.5 GiB. */
#include "check.h"

#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { slots = 300, mebibyte = 1 << 20 };

static struct {
    unsigned* words;
    size_t count;
} blocks[slots];

static void fill(int slot, size_t from) {
    for (size_t i = from; i < blocks[slot].count; ++i) {
        blocks[slot].words[i] = slot * 100000 + i;
    }
}

static int is_intact(int slot) {
    size_t i = 0;
    while (i < blocks[slot].count && blocks[slot].words[i] == slot * 100000 + i) {
        ++i;
    }
    return i == blocks[slot].count;
}

static void churn(void) {
    for (int turn = 0; turn < 6000; ++turn) {
        const int slot = rand() % slots;
        const size_t count = 1 + rand() % (turn % 5 == 0 ? 3000 : 80);
        size_t kept = 0;
        CHECK(is_intact(slot));
        if (turn % 3 == 0) {
            kept = count < blocks[slot].count ? count : blocks[slot].count;
            blocks[slot].words = realloc(blocks[slot].words, 4 * count);
        } else {
            const size_t alignment = turn % 7 == 0 ? 16 << turn % 6 : 16;
            free(blocks[slot].words);
            blocks[slot].words = turn % 7 == 0 ? aligned_alloc(alignment, 4 * count) : calloc(count, 4);
            CHECK((uintptr_t)blocks[slot].words % alignment == 0);
            CHECK(turn % 7 == 0 || (blocks[slot].words[0] == 0 && blocks[slot].words[count - 1] == 0));
        }
        blocks[slot].count = count;
        fill(slot, kept);
        if (turn % 1000 == 999) {
            memset(sbrk(13), 0xFF, 13);
        }
    }
    for (int slot = 0; slot < slots; ++slot) {
        CHECK(is_intact(slot));
        free(blocks[slot].words);
    }
}

int main(void) {
    void* (*volatile allocate)(size_t) = malloc;
    churn();
    char* first = allocate(700 * mebibyte);
    char* second = allocate(700 * mebibyte);
    CHECK(first != NULL && second != NULL);
    CHECK(allocate(700 * mebibyte) == NULL && errno == ENOMEM && allocate(SIZE_MAX) == NULL);
    free(first);
    free(second);
    first = allocate(1000 * mebibyte);
    CHECK(first != NULL && realloc(first, 1420 * mebibyte) != NULL);
    volatile size_t huge = 1 << 16;
    CHECK(calloc(huge, huge) == NULL);
    puts("done");
}
