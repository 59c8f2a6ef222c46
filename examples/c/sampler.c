/* A timer handler in C samples which of two loops is running. One loop is C, and the other is assembly.
 *
 *   minuend cc -O2 examples/c/sampler.c examples/c/triangle.s -o sampler.img
 */
#include <esi.h>
#include <stdio.h>

int triangle(int count);

enum { in_c, in_assembly, repeats = 200, terms = 60000 };

static volatile int place;
static volatile int samples[2];

static void take_sample(void) {
    ++samples[place];
}

static int triangle_in_c(int count) {
    volatile int sum = 0;
    for (; count > 0; --count) {
        sum += count;
    }
    return sum;
}

int main(void) {
    int sums[2] = {0};
    esi_set_timer_handler(take_sample);
    for (int i = 0; i < repeats; ++i) {
        place = in_c;
        sums[in_c] = triangle_in_c(terms);
        place = in_assembly;
        sums[in_assembly] = triangle(terms);
    }
    esi_set_timer_handler(NULL);
    printf("C:        %d, in %d samples\n", sums[in_c], samples[in_c]);
    printf("assembly: %d, in %d samples\n", sums[in_assembly], samples[in_assembly]);
}
