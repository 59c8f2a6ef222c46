/* Long doubles and wide characters in printf and scanf, which picolibc's default build lacks. The linker
   sends vfprintf and vfscanf here. A long double is converted to or from a double. */
#include "platform.h"

#include <errno.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

int __real_vfprintf(FILE* file, const char* format, va_list arguments);
int __real_vfscanf(FILE* file, const char* format, va_list arguments);

/* One conversion: "%-8.3" is its head, "L" its length and 'f' its letter. */
struct conversion {
    const char* head;
    const char* length;
    const char* letter;
    const char* end;
};

static bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '%' || c == '[' || c == '\0';
}

/* Moves on to the conversion after `next->end`. */
static bool find_conversion(struct conversion* next) {
    const char* at = next->head = strchr(next->end, '%');
    if (at == NULL) {
        return false;
    }
    while (!is_letter(*++at)) {
    }
    next->length = at;
    while (*at == 'l' || *at == 'h' || *at == 'L' || *at == 'z' || *at == 'j' || *at == 't') {
        ++at;
    }
    next->letter = at;
    if (*at == '[') {
        at += at[1] == '^' ? 2 : 1;
        at += *at == ']';
        at += strcspn(at, "]");
    }
    next->end = at + (*at != '\0');
    return true;
}

static bool is_real(const struct conversion* conversion) {
    return *conversion->letter != '\0' && strchr("aAeEfFgG", *conversion->letter) != NULL;
}

static bool is_long_double(const struct conversion* conversion) {
    return *conversion->length == 'L' && is_real(conversion);
}

static bool is_wide(const struct conversion* conversion) {
    const char letter = *conversion->letter;
    return *conversion->length == 'l' && (letter == 's' || letter == 'c' || letter == '[');
}

static bool needs_help(const char* format) {
    for (struct conversion next = {.end = format}; find_conversion(&next);) {
        if (is_long_double(&next) || is_wide(&next)) {
            return true;
        }
    }
    return false;
}

char* __c_narrowed(const wchar_t* text, size_t most) {
    const size_t length = wcsnlen(text, most);
    char* bytes = malloc(length + 1);
    for (size_t i = 0; bytes != NULL && i < length; ++i) {
        if ((unsigned)text[i] > 0xFF) {
            free(bytes);
            errno = EILSEQ;
            return NULL;
        }
        bytes[i] = (char)text[i];
    }
    if (bytes != NULL) {
        bytes[length] = '\0';
    }
    return bytes;
}

void __c_widen(wchar_t* text, size_t length) {
    while (length-- > 0) {
        text[length] = ((unsigned char*)text)[length];
    }
}

/* Copies the head, with numbers in place of stars. Returns its end. */
static char* copy_head(char* to, const struct conversion* conversion, va_list* arguments) {
    for (const char* at = conversion->head; at != conversion->length; ++at) {
        if (*at != '*') {
            *to++ = *at;
            continue;
        }
        const int number = va_arg(*arguments, int);
        to += at[-1] == '.' && number < 0 ? -1 : sprintf(to, "%d", number);
    }
    *to = '\0';
    return to;
}

static int print_wide(FILE* file, char* format, char* letter, bool is_string, va_list* arguments) {
    if (!is_string) {
        strcpy(letter, "c");
        const wint_t character = va_arg(*arguments, wint_t);
        return character > 0xFF ? (errno = EILSEQ, -1) : fprintf(file, format, character);
    }
    strcpy(letter, "s");
    const char* precision = strchr(format, '.');
    char* text = __c_narrowed(va_arg(*arguments, wchar_t*),
                              precision != NULL ? (size_t)atoi(precision + 1) : SIZE_MAX);
    const int count = text != NULL ? fprintf(file, format, text) : -1;
    free(text);
    return count;
}

static int print_one(FILE* file, const struct conversion* conversion, va_list* arguments) {
    char format[12 * (conversion->end - conversion->head) + 1];
    char* rest = copy_head(format, conversion, arguments);
    if (is_wide(conversion)) {
        return print_wide(file, format, rest, *conversion->letter == 's', arguments);
    }
    const char* kept = is_long_double(conversion) ? conversion->letter : conversion->length;
    *(char*)mempcpy(rest, kept, conversion->end - kept) = '\0';
    if (is_real(conversion)) {
        return fprintf(file, format,
                       is_long_double(conversion) ? (double)va_arg(*arguments, long double)
                                                  : va_arg(*arguments, double));
    }
    if (strncmp(kept, "ll", 2) == 0 || *kept == 'j') {
        return fprintf(file, format, va_arg(*arguments, long long));
    }
    return *conversion->letter == '%' ? fprintf(file, "%%") : fprintf(file, format, va_arg(*arguments, int));
}

int __wrap_vfprintf(FILE* file, const char* format, va_list arguments) {
    if (!needs_help(format)) {
        return __real_vfprintf(file, format, arguments);
    }
    int total = 0;
    struct conversion next = {.end = format};
    for (; find_conversion(&next); format = next.end) {
        const int before = fprintf(file, "%.*s", (int)(next.head - format), format);
        const int count = print_one(file, &next, &arguments);
        if (before < 0 || count < 0) {
            return -1;
        }
        total += before + count;
    }
    const int after = fprintf(file, "%s", format);
    return after < 0 ? -1 : total + after;
}

static bool assigns(const struct conversion* conversion) {
    return conversion->head[1] != '*' && *conversion->letter != '%';
}

/* scanf has stored a double or a byte string in the caller's variable. This widens it in place. */
static void convert_in_place(const struct conversion* conversion, void* variable) {
    if (is_long_double(conversion)) {
        *(long double*)variable = *(double*)variable;
    } else if (is_wide(conversion)) {
        const size_t width = (size_t)atoi(conversion->head + 1);
        __c_widen(variable, *conversion->letter != 'c' ? strlen(variable) + 1 : width != 0 ? width : 1);
    }
}

int __wrap_vfscanf(FILE* file, const char* format, va_list arguments) {
    if (!needs_help(format)) {
        return __real_vfscanf(file, format, arguments);
    }
    char plain[strlen(format) + 1];
    char* to = plain;
    const char* copied = format;
    for (struct conversion next = {.end = format}; find_conversion(&next);) {
        if (is_long_double(&next) || is_wide(&next)) {
            to = stpcpy(mempcpy(to, copied, next.length - copied), is_wide(&next) ? "" : "l");
            copied = next.letter;
        }
    }
    strcpy(to, copied);

    va_list variables;
    va_copy(variables, arguments);
    const int assigned = __real_vfscanf(file, plain, arguments);
    struct conversion next = {.end = format};
    for (int done = 0; done < assigned && find_conversion(&next);) {
        if (assigns(&next)) {
            convert_in_place(&next, va_arg(variables, void*));
            done += *next.letter != 'n';
        }
    }
    va_end(variables);
    return assigned;
}
