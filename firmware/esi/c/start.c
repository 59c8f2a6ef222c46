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

enum { own_process = 1 };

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

REPLACEABLE pid_t getpid(void) {
    return own_process;
}

/* raise() comes here for a signal that has no handler. The status is the one that a shell would report. */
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
