/* picolibc cannot list a folder, so no pattern matches any file. */
#include "i_glob.h"

#include <stddef.h>

#pragma GCC diagnostic ignored "-Wunused-parameter"

glob_t* I_StartMultiGlob(const char* folder, int flags, const char* pattern, ...) {
    return NULL;
}

const char* I_NextGlob(glob_t* search) {
    return NULL;
}

void I_EndGlob(glob_t* search) {}
