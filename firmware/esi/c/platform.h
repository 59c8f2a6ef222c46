/* What the platform's files share. The routines that start with __subleq_ are assembly. */
#ifndef PLATFORM_H
#define PLATFORM_H

#include <esi.h>
#include <stddef.h>

/* A program may override a function that is marked with this. */
#define REPLACEABLE __attribute__((weak))

_Noreturn void __subleq_exit(int status);
int __subleq_read_console(void);
void __subleq_read_clock(uint32_t words[3]);
void __subleq_subtract(volatile uint32_t* word, uint32_t value);
uint32_t __subleq_exchange_handler(uint32_t handler);
void __subleq_wait_for_interrupt(void);
void* __subleq_memcpy(void* to, const void* from, size_t count);
void* __subleq_memmove(void* to, const void* from, size_t count);
void* __subleq_memset(void* to, int byte, size_t count);

/* Keeps the timer armed for as long as it has users. */
void __c_count_timer_users(int change);
/* Waits for one period of the timer at most. */
void __c_rest(void);

/* Starts the count of time that the program has run. */
void __c_start_clock(void);
uint64_t __c_microseconds(void);

/* The next byte of input, or -1 at its end. */
int __c_read_console(void);

/* Up to `most` characters as a string of bytes, to be freed; NULL if one is too large for a byte. */
char* __c_narrowed(const wchar_t* text, size_t most);
/* Turns the first `length` bytes of `text` into as many wide characters. */
void __c_widen(wchar_t* text, size_t length);

#endif
