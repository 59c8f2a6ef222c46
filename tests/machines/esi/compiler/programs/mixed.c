/* Linked with mixed.s. */
#include "check.h"

#include <stdint.h>
#include <stdlib.h>

int weigh_in_assembly(int, int, int, int, int, int, int, int, int, int);
int call_weigh(void);
int call_back(int (*function)(int), int argument);
int compare_words(const void* left, const void* right);
int keeps_registers(void);
void print_from_assembly(void);
extern int from_assembly;

int from_c = 7;
volatile int source = 42;
volatile int copy;

int weigh(int a, int b, int c, int d, int e, int f, int g, int h, int i, int j) {
    CHECK((uintptr_t)__builtin_frame_address(0) % 16 == 0);
    return a + 2 * b + 3 * c + 4 * d + 5 * e + 6 * f + 7 * g + 8 * h + 9 * i + 10 * j;
}

static int triple(int value) {
    return 3 * call_weigh() / 385 * value;
}

/* R20 = R21 - R22, by ESI's convention. */
__attribute__((naked)) int subtract(int left, int right) {
    (void)left, (void)right;
    __asm__ volatile(".word 100, 104, .+4\n.word 96, 96, .+4\n.word 104, 96, .+4\n.word 12, 12, 21");
}

static void check_inline_words(void) {
    __asm__ volatile(".word copy, copy, .+4\n.word 12, 12, .+4\n.word source, 12, .+4\n.word 12, copy, .+4" ::
                         : "memory");
    CHECK(copy == 42);

    /* Counts `left` down to 0, and `turns` up. R3 and R4 are the assembly's to change. */
    int left = 5;
    int turns[3] = {0};
    __asm__ volatile("1: .word 152, %1, .+4\n"
                     ".word 156, %0, 2f; .word 28, 28, 1b\n"
                     "2: .word %2, 32, .+4"
                     : "+m"(left), "+m"(turns[2])
                     : "m"(source));
    CHECK(left == 0 && turns[2] == 5);
}

int main(void) {
    int (*volatile pointer)(int, int) = subtract;
    int words[] = {3, -1, 2};
    CHECK(weigh_in_assembly(1, 2, 3, 4, 5, 6, 7, 8, 9, 10) == 385 && call_weigh() == 385);
    CHECK(call_back(triple, 5) == 15 && call_back(abs, -4) == 4 && keeps_registers());
    qsort(words, 3, sizeof(int), compare_words);
    CHECK(words[0] == -1 && words[2] == 3 && from_assembly == 7);
    CHECK(subtract(9, 2) == 7 && pointer(1, 5) == -4);
    check_inline_words();
    print_from_assembly();
}
