/* Streams for picolibc's stdio. They need no buffer, as every file is in RAM, and they move a block at once
   where picolibc's own go byte by byte. */
#include "files.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct stream {
    struct __file_ext base;
    int descriptor;
};

static int descriptor_of(FILE* file) {
    return ((struct stream*)file)->descriptor;
}

static int put_to_console(char byte, FILE* file) {
    (void)file;
    __subleq_putchar(byte);
    return (unsigned char)byte;
}

static int put_to_file(char byte, FILE* file) {
    return write(descriptor_of(file), &byte, 1) == 1 ? (unsigned char)byte : _FDEV_ERR;
}

static int get_byte(FILE* file) {
    unsigned char byte;
    const ssize_t count = read(descriptor_of(file), &byte, 1);
    return count == 1 ? byte : count == 0 ? _FDEV_EOF : _FDEV_ERR;
}

/* A byte that was pushed back counts as not read yet. */
static __off_t seek_stream(FILE* file, __off_t offset, int whence) {
    return lseek(descriptor_of(file), offset - (whence == SEEK_CUR && file->unget != 0), whence);
}

static int ignore_buffer(FILE* file, char* buffer, int mode, size_t size) {
    (void)file, (void)buffer, (void)mode, (void)size;
    return 0;
}

static int close_stream(FILE* file);

#define STREAM(put, access, descriptor)                                                                      \
    { FDEV_SETUP_EXT(put, get_byte, NULL, close_stream, seek_stream, ignore_buffer, access), descriptor }

static struct stream standard[] = {STREAM(put_to_console, __SRD, 0), STREAM(put_to_console, __SWR, 1),
                                   STREAM(put_to_console, __SWR, 2)};

REPLACEABLE FILE* const stdin = (FILE*)&standard[0];
REPLACEABLE FILE* const stdout = (FILE*)&standard[1];
REPLACEABLE FILE* const stderr = (FILE*)&standard[2];

static int close_stream(FILE* file) {
    const int result = close(descriptor_of(file));
    file->flags &= ~(__SRD | __SWR);
    if (file != (FILE*)&standard[0] && file != (FILE*)&standard[1] && file != (FILE*)&standard[2]) {
        free(file);
    }
    return result;
}

/* Other streams come from fmemopen and sprintf. */
static bool is_ours(const FILE* file) {
    return file->get == get_byte;
}

static int open_flags(const char* mode) {
    if (*mode != 'r' && *mode != 'w' && *mode != 'a') {
        return fail_with(EINVAL);
    }
    const int access = strchr(mode, '+') != NULL ? O_RDWR : *mode == 'r' ? O_RDONLY : O_WRONLY;
    const int creation = *mode == 'r' ? 0 : O_CREAT | (*mode == 'w' ? O_TRUNC : O_APPEND);
    return access | creation | (strchr(mode, 'x') != NULL ? O_EXCL : 0);
}

static FILE* set_up(struct stream* stream, int descriptor, int flags) {
    const int mode = flags & O_ACCMODE;
    const int access = (mode != O_WRONLY ? __SRD : 0) | (mode != O_RDONLY ? __SWR : 0);
    *stream = (struct stream)STREAM(put_to_file, access, descriptor);
    if (mode == O_WRONLY && (flags & O_APPEND) != 0) {
        lseek(descriptor, 0, SEEK_END);
    }
    return (FILE*)stream;
}

REPLACEABLE FILE* fdopen(int descriptor, const char* mode) {
    const int flags = open_flags(mode);
    struct stat status;
    struct stream* stream = flags < 0 || fstat(descriptor, &status) != 0 ? NULL : malloc(sizeof *stream);
    return stream != NULL ? set_up(stream, descriptor, flags) : NULL;
}

REPLACEABLE FILE* fopen(const char* path, const char* mode) {
    const int flags = open_flags(mode);
    const int descriptor = flags < 0 ? -1 : open(path, flags, 0666);
    FILE* file = descriptor < 0 ? NULL : fdopen(descriptor, mode);
    if (descriptor >= 0 && file == NULL) {
        close(descriptor);
    }
    return file;
}

REPLACEABLE FILE* freopen(const char* path, const char* mode, FILE* file) {
    const int flags = is_ours(file) ? open_flags(mode) : fail_with(EBADF);
    if (flags < 0 || path == NULL) { /* text and binary are the same */
        return flags < 0 ? NULL : file;
    }
    close(descriptor_of(file));
    const int descriptor = open(path, flags, 0666);
    set_up((struct stream*)file, descriptor, flags);
    return descriptor < 0 ? NULL : file;
}

REPLACEABLE int fileno(FILE* file) {
    return is_ours(file) ? descriptor_of(file) : fail_with(EBADF);
}

REPLACEABLE size_t fread(void* items, size_t size, size_t count, FILE* file) {
    char* next = items;
    char* const end = next + size * count;
    for (int byte; next != end;) {
        const bool is_block = is_ours(file) && file->unget == 0 && (file->flags & __SRD) != 0;
        const ssize_t done = is_block ? read(descriptor_of(file), next, end - next) : 0;
        if (done > 0) {
            next += done;
        } else if ((byte = fgetc(file)) != EOF) {
            *next++ = (char)byte;
        } else {
            return (size_t)(next - (char*)items) / size;
        }
    }
    return size == 0 ? 0 : count;
}

REPLACEABLE size_t fwrite(const void* items, size_t size, size_t count, FILE* file) {
    const size_t total = size * count;
    if (total == 0 ||
        (is_ours(file) && (file->flags & __SWR) != 0 && write(descriptor_of(file), items, total) > 0)) {
        return total == 0 ? 0 : count;
    }
    size_t done = 0;
    while (done < total && fputc(((const char*)items)[done], file) != EOF) {
        ++done;
    }
    return done / size;
}

REPLACEABLE __off_t ftello(FILE* file) {
    struct __file_ext* extended = (struct __file_ext*)file;
    if ((file->flags & __SEXT) == 0 || extended->seek == NULL) {
        return fail_with(ESPIPE);
    }
    return (is_ours(file) ? lseek(descriptor_of(file), 0, SEEK_CUR) : extended->seek(file, 0, SEEK_CUR)) -
           (file->unget != 0);
}

REPLACEABLE long ftell(FILE* file) {
    return (long)ftello(file);
}

REPLACEABLE int fgetpos(FILE* file, fpos_t* position) {
    *position = ftello(file);
    return *position < 0 ? -1 : 0;
}

/* Under another name in C, since only some versions of picolibc declare the position const. */
int set_position(FILE* file, const fpos_t* position) __asm__("fsetpos");

REPLACEABLE int set_position(FILE* file, const fpos_t* position) {
    return fseeko(file, (__off_t)*position, SEEK_SET);
}
