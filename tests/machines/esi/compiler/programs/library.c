#include "check.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <setjmp.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

static char text[200];
static jmp_buf landing;
static _Thread_local int per_thread = 5;
static _Thread_local double zero_per_thread;
static int after_zeros = 9;
static volatile int caught;
static int constructed;

#define PRINTS(expected, ...) (snprintf(text, sizeof text, __VA_ARGS__), strcmp(text, expected) == 0)

__attribute__((constructor)) static void construct(void) {
    constructed = 1;
}

static void finish(void) {
    puts("done");
}

static void descend(int depth) {
    volatile char frame[depth + 1];
    frame[depth] = 0;
    if (depth == 0) {
        longjmp(landing, 42);
    }
    if (depth > 0) {
        descend(depth - 1);
    }
    caught = frame[depth];
}

static void note_signal(int number) {
    caught = number;
}

static void check_formats(void) {
    CHECK(PRINTS("-9000000000 0x1f 2.50 1e+100", "%lld %#x %.2f %g", -9000000000LL, 31, 2.5, 1e100));
    CHECK(PRINTS("1 [  3.25] 7 % 0.5 x", "%d [%*.*Lf] %lld %% %g %s", 1, 6, 2, 3.25L, 7LL, 0.5, "x"));
    CHECK(PRINTS("wi|  z", "%.2ls|%3lc", L"wide", (wint_t)L'z'));
    long double real = 0;
    int whole = 0;
    wchar_t wide[20];
    CHECK(sscanf("x 1.5 word 12", "%*c %Lf %ls %d", &real, wide, &whole) == 3);
    CHECK(real == 1.5L && wcscmp(wide, L"word") == 0 && whole == 12);
    CHECK(swprintf(wide, 20, L"%d %ls", 4, L"ab") == 4 && wcscmp(wide, L"4 ab") == 0);
    CHECK(swprintf(wide, 3, L"%d", 1234) < 0);
    CHECK(swscanf(L"77", L"%d", &whole) == 1 && whole == 77);
}

static void check_characters(void) {
    for (int c = -128; c < 256; ++c) {
        const int is_letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
        const int is_digit = c >= '0' && c <= '9';
        CHECK(!isalpha(c) == !is_letter && !isdigit(c) == !is_digit);
        CHECK(!ispunct(c) == !(c > ' ' && c < 127 && !is_letter && !is_digit));
        CHECK(!isspace(c) == !(c == ' ' || (c >= '\t' && c <= '\r')));
        CHECK(!isprint(c) == !(c >= ' ' && c < 127) && !iscntrl(c) == !((c >= 0 && c < ' ') || c == 127));
        CHECK(!isxdigit(c) == !(c > 0 && strchr("0123456789abcdefABCDEF", c)));
    }
    CHECK((char)200 < 0);
}

static void check_atomics(void) {
    static atomic_int counter = 3;
    static _Atomic long long wide = 1LL << 40;
    static _Atomic char small = 1;
    int expected = 4;
    CHECK(atomic_fetch_add(&counter, 2) == 3 && (counter |= 8) == 13);
    CHECK(!atomic_compare_exchange_strong(&counter, &expected, 1) && expected == 13);
    CHECK(atomic_compare_exchange_strong(&counter, &expected, 1) && counter == 1);
    CHECK(--wide == (1LL << 40) - 1 && atomic_exchange(&small, 7) == 1 && small == 7);
    CHECK(__sync_add_and_fetch(&expected, 1) == 14);
}

int main(void) {
    volatile double two = 2;
    atexit(finish);
    CHECK(constructed);
    CHECK(sqrt(two) == 1.4142135623730951 && pow(two, 10) == 1024 &&
          fabs(sin(two) - 0.9092974268256817) < 1e-15);
    CHECK(strtol("99999999999", NULL, 10) == 0x7FFFFFFF && errno == ERANGE);
    zero_per_thread += per_thread++;
    CHECK(zero_per_thread == 5 && per_thread == 6 && *(volatile int*)&after_zeros == 9);
    switch (setjmp(landing)) {
    case 0: descend(10); // falls through
    default: CHECK(!"longjmp gave its value"); break;
    case 42: break;
    }
    signal(SIGINT, note_signal);
    CHECK(raise(SIGINT) == 0 && caught == SIGINT);
    check_formats();
    check_characters();
    check_atomics();
}
