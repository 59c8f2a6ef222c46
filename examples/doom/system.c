/* Memory, banners and the ways out. */
#include "i_system.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ZONE_BYTES = 16 << 20, BANNER_WIDTH = 75 };

struct exit_handler {
    atexit_func_t run;
    boolean after_error;
    struct exit_handler* next;
};

static struct exit_handler* exit_handlers;

void* I_Realloc(void* block, size_t size) {
    void* resized = realloc(block, size);
    if (!resized && size > 0)
        I_Error("Out of memory: %lu bytes were needed", (unsigned long)size);
    return resized;
}

byte* I_ZoneBase(int* size) {
    *size = ZONE_BYTES;
    return I_Realloc(NULL, ZONE_BYTES);
}

/* Some faulty maps make Doom read DOS's lowest addresses. Here they hold zeros. */
boolean I_GetMemoryValue(unsigned int offset, void* value, int size) {
    (void)offset;
    memset(value, 0, size);
    return true;
}

/* True would print a progress bar made of backspaces. */
boolean I_ConsoleStdout(void) {
    return false;
}

void I_PrintBanner(const char* text) {
    printf("%*s\n", (BANNER_WIDTH + (int)strlen(text)) / 2, text);
}

void I_PrintDivider(void) {
    for (int i = 0; i < BANNER_WIDTH; ++i)
        putchar('=');
    putchar('\n');
}

void I_PrintStartupBanner(const char* game) {
    I_PrintDivider();
    I_PrintBanner(game);
    I_PrintBanner(PACKAGE_NAME " is under the GNU GPL and comes with no warranty.");
    I_PrintDivider();
}

void I_AtExit(atexit_func_t run, boolean after_error) {
    struct exit_handler* handler = I_Realloc(NULL, sizeof *handler);
    *handler = (struct exit_handler){run, after_error, exit_handlers};
    exit_handlers = handler;
}

static _Noreturn void leave(int status) {
    /* A handler may call I_Error, so each is taken off the list before it runs. */
    while (exit_handlers) {
        const struct exit_handler handler = *exit_handlers;
        free(exit_handlers);
        exit_handlers = handler.next;
        if (status == EXIT_SUCCESS || handler.after_error)
            handler.run();
    }
    exit(status);
}

void I_Quit(void) {
    leave(EXIT_SUCCESS);
}

void I_Error(const char* format, ...) {
    fflush(stdout);
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    leave(EXIT_FAILURE);
}
