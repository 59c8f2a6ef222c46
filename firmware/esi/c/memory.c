/* picolibc copies byte by byte, which is the slowest way on ESI. */
#include "platform.h"

#include <string.h>

REPLACEABLE void* memcpy(void* restrict to, const void* restrict from, size_t count) {
    return __subleq_memcpy(to, from, count);
}

REPLACEABLE void* memmove(void* to, const void* from, size_t count) {
    return __subleq_memmove(to, from, count);
}

REPLACEABLE void* memset(void* to, int byte, size_t count) {
    return __subleq_memset(to, byte, count);
}
