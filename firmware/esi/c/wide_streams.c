/* Wide characters on streams. In the only locale, each is one byte. Early versions of picolibc have none of
   this; later ones write four bytes a character, and their swprintf does not fail when it is out of room. */
#include "platform.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <wchar.h>

REPLACEABLE wint_t(fputwc)(wchar_t character, FILE* file) {
    if ((unsigned)character > 0xFF) {
        errno = EILSEQ;
        return WEOF;
    }
    return (wint_t)fputc(character, file);
}

REPLACEABLE wint_t(putwc)(wchar_t character, FILE* file) {
    return fputwc(character, file);
}

REPLACEABLE wint_t(putwchar)(wchar_t character) {
    return fputwc(character, stdout);
}

REPLACEABLE int fputws(const wchar_t* restrict text, FILE* restrict file) {
    return fprintf(file, "%ls", text);
}

REPLACEABLE wint_t(fgetwc)(FILE* file) {
    return (wint_t)fgetc(file);
}

REPLACEABLE wint_t(getwc)(FILE* file) {
    return fgetwc(file);
}

REPLACEABLE wint_t(getwchar)(void) {
    return fgetwc(stdin);
}

REPLACEABLE wint_t ungetwc(wint_t character, FILE* file) {
    return character > 0xFF ? WEOF : (wint_t)ungetc((int)character, file);
}

REPLACEABLE wchar_t* fgetws(wchar_t* restrict text, int size, FILE* restrict file) {
    int length = 0;
    for (int byte = 0; length < size - 1 && byte != '\n' && (byte = fgetc(file)) != EOF;) {
        text[length++] = byte;
    }
    if (length == 0 && size != 1) {
        return NULL;
    }
    text[length] = L'\0';
    return text;
}

/* Streams have no orientation: byte and wide functions may be mixed. */
REPLACEABLE int fwide(FILE* file, int mode) {
    (void)file;
    return mode;
}

static int with_narrow_format(int (*function)(FILE*, const char*, va_list), FILE* file, const wchar_t* format,
                              va_list arguments) {
    char* narrow = __c_narrowed(format, SIZE_MAX);
    const int result = narrow != NULL ? function(file, narrow, arguments) : -1;
    free(narrow);
    return result;
}

REPLACEABLE int vfwprintf(FILE* restrict file, const wchar_t* restrict format, va_list arguments) {
    return with_narrow_format(vfprintf, file, format, arguments);
}

REPLACEABLE int vfwscanf(FILE* restrict file, const wchar_t* restrict format, va_list arguments) {
    return with_narrow_format(vfscanf, file, format, arguments);
}

REPLACEABLE int vwprintf(const wchar_t* restrict format, va_list arguments) {
    return vfwprintf(stdout, format, arguments);
}

REPLACEABLE int vwscanf(const wchar_t* restrict format, va_list arguments) {
    return vfwscanf(stdin, format, arguments);
}

REPLACEABLE int vswprintf(wchar_t* restrict text, size_t size, const wchar_t* restrict format,
                          va_list arguments) {
    char* narrow = size != 0 ? __c_narrowed(format, SIZE_MAX) : NULL;
    const int length = narrow != NULL ? vsnprintf((char*)text, size, narrow, arguments) : -1;
    free(narrow);
    if (length < 0) {
        return -1;
    }
    __c_widen(text, (size_t)length < size ? (size_t)length + 1 : size);
    return (size_t)length < size ? length : -1;
}

REPLACEABLE int vswscanf(const wchar_t* restrict text, const wchar_t* restrict format, va_list arguments) {
    char* input = __c_narrowed(text, SIZE_MAX);
    char* narrow = __c_narrowed(format, SIZE_MAX);
    const int result = input != NULL && narrow != NULL ? vsscanf(input, narrow, arguments) : EOF;
    free(input);
    free(narrow);
    return result;
}

#define FORWARD(call)                                                                                        \
    va_list arguments;                                                                                       \
    va_start(arguments, format);                                                                             \
    const int result = call;                                                                                 \
    va_end(arguments);                                                                                       \
    return result

REPLACEABLE int fwprintf(FILE* restrict file, const wchar_t* restrict format, ...) {
    FORWARD(vfwprintf(file, format, arguments));
}

REPLACEABLE int wprintf(const wchar_t* restrict format, ...) {
    FORWARD(vwprintf(format, arguments));
}

REPLACEABLE int swprintf(wchar_t* restrict text, size_t size, const wchar_t* restrict format, ...) {
    FORWARD(vswprintf(text, size, format, arguments));
}

REPLACEABLE int fwscanf(FILE* restrict file, const wchar_t* restrict format, ...) {
    FORWARD(vfwscanf(file, format, arguments));
}

REPLACEABLE int wscanf(const wchar_t* restrict format, ...) {
    FORWARD(vwscanf(format, arguments));
}

REPLACEABLE int swscanf(const wchar_t* restrict text, const wchar_t* restrict format, ...) {
    FORWARD(vswscanf(text, format, arguments));
}

REPLACEABLE size_t wcsftime(wchar_t* restrict text, size_t size, const wchar_t* restrict format,
                            const struct tm* restrict time) {
    char* narrow = __c_narrowed(format, SIZE_MAX);
    const size_t length = narrow != NULL ? strftime((char*)text, size, narrow, time) : 0;
    free(narrow);
    __c_widen(text, length + (length != 0));
    return length;
}

REPLACEABLE long double wcstold(const wchar_t* restrict text, wchar_t** restrict end) {
    return wcstod(text, end);
}
