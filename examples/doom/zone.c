/* Doom's renderer reads up to 127 bytes past the end of a picture, and the gaps in a composite texture.
   Clearing and padding each block keeps stale data and pointers, which vary by machine, out of the frames. */
#include "z_zone.h"

#include <string.h>

enum { PADDING = 128 };

/* Doom's own Z_Malloc, which the Makefile renames. */
void* unpadded_zone_malloc(int size, int tag, void* user);

void* Z_Malloc(int size, int tag, void* user) {
    /* Whole words are the quickest to clear. */
    const int padded = (size + PADDING + 3) & ~3;
    return memset(unpadded_zone_malloc(padded, tag, user), 0, padded);
}
