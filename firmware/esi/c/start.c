/* The start and the end of a program. */
#include "platform.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

typedef void (*constructor)(void);

/* `minuend cc` defines these. */
extern int __c_argument_count;
extern char* __c_arguments[];
extern constructor* const __c_assembly_constructors[2];

void __libc_init_array(void);
int main(int count, char** arguments, char** environment);

enum { own_process = 1, most_quick_exit_handlers = 32 };

static void (*quick_exit_handlers[most_quick_exit_handlers])(void);
static int quick_exit_count;

REPLACEABLE void* __dso_handle;

_Noreturn void __c_start(void) {
    static char* no_variables[1];
    __c_start_clock();
    for (constructor* next = __c_assembly_constructors[0]; next != __c_assembly_constructors[1]; ++next) {
        (*next)();
    }
    __libc_init_array();
    exit(main(__c_argument_count, __c_arguments, no_variables));
}

REPLACEABLE void _exit(int status) {
    __subleq_exit(status);
}

REPLACEABLE int at_quick_exit(void (*handler)(void)) {
    if (quick_exit_count == most_quick_exit_handlers) {
        return -1;
    }
    quick_exit_handlers[quick_exit_count++] = handler;
    return 0;
}

REPLACEABLE void quick_exit(int status) {
    while (quick_exit_count > 0) {
        quick_exit_handlers[--quick_exit_count]();
    }
    _exit(status);
}

REPLACEABLE pid_t getpid(void) {
    return own_process;
}

/* raise() calls this for a signal that has no handler. The exit status is the one that a shell would
 * report. */
REPLACEABLE int kill(pid_t process, int signal) {
    if (process != own_process && process != 0) {
        errno = ESRCH;
        return -1;
    }
    if (signal != 0) {
        _exit(128 + signal);
    }
    return 0;
}
