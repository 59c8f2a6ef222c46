/* The heap starts after the image, and grows toward the stack. */
#include "platform.h"

#include <errno.h>
#include <unistd.h>

extern char* const __c_heap_start;
extern char __c_stack_top[];

enum { largest_stack = 64 << 20 };

REPLACEABLE void* sbrk(ptrdiff_t change) {
    static char* end;
    static char* limit;
    if (end == NULL) {
        const size_t share = (size_t)(__c_stack_top - __c_heap_start) / 8;
        end = __c_heap_start;
        limit = __c_stack_top - (share < largest_stack ? share : largest_stack);
    }
    if (change > limit - end || change < __c_heap_start - end) {
        errno = ENOMEM;
        return (void*)-1;
    }
    end += change;
    return end - change;
}
