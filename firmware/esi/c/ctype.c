/* With a signed char, picolibc's <ctype.h> reads a table that its library, built for an unsigned one, lacks.
   Entry 128 is for character 0. */
#include "platform.h"

enum { upper = 1, lower = 2, digit = 4, space = 8, punctuation = 16, control = 32, hex = 64, blank = 128 };

#define AT(first, last) [128 + (first)... 128 + (last)]

REPLACEABLE const unsigned char _ctype_b[128 + 256] = {
    AT(0, 8) = control,           AT('\t', '\r') = control | space, AT(14, 31) = control,
    AT(' ', ' ') = space | blank, AT('!', '/') = punctuation,       AT('0', '9') = digit,
    AT(':', '@') = punctuation,   AT('A', 'F') = upper | hex,       AT('G', 'Z') = upper,
    AT('[', '`') = punctuation,   AT('a', 'f') = lower | hex,       AT('g', 'z') = lower,
    AT('{', '~') = punctuation,   AT(127, 127) = control,
};
