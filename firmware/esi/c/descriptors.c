/* Open files. Descriptors 0 to 2 start as the console. */
#include "files.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

enum { most_open = 256 };

struct descriptor {
    int can_read;
    int can_write;
    int appends;
    struct node* node; /* NULL for the console */
    size_t position;
};

static struct descriptor descriptors[most_open] = {{.can_read = 1}, {.can_write = 1}, {.can_write = 1}};

static bool is_open(const struct descriptor* descriptor) {
    return descriptor->can_read || descriptor->can_write;
}

static struct descriptor* find_open(int number) {
    if (number < 0 || number >= most_open || !is_open(&descriptors[number])) {
        errno = EBADF;
        return NULL;
    }
    return &descriptors[number];
}

REPLACEABLE int open(const char* path, int flags, ...) {
    int number = 0;
    while (is_open(&descriptors[number])) {
        if (++number == most_open) {
            return fail_with(EMFILE);
        }
    }
    struct node* node = __c_find_node(path);
    if ((flags & O_CREAT) != 0 && (node == NULL || (flags & O_EXCL) != 0)) {
        node = __c_create_node(path, false);
    }
    const int mode = flags & O_ACCMODE;
    if (node == NULL || (node->is_folder && mode != O_RDONLY)) {
        return node == NULL ? -1 : fail_with(EISDIR);
    }
    if ((flags & O_TRUNC) != 0) {
        node->size = 0;
    }
    ++node->references;
    descriptors[number] = (struct descriptor){mode != O_WRONLY, mode != O_RDONLY, flags & O_APPEND, node, 0};
    return number;
}

REPLACEABLE int close(int number) {
    struct descriptor* descriptor = find_open(number);
    if (descriptor == NULL) {
        return -1;
    }
    if (descriptor->node != NULL) {
        __c_release_node(descriptor->node);
    }
    *descriptor = (struct descriptor){0};
    return 0;
}

/* Stops after a line, as a terminal does. */
static ssize_t read_console(char* bytes, size_t count) {
    size_t done = 0;
    for (int byte = 0; done < count && byte != '\n' && (byte = __c_read_console()) >= 0;) {
        bytes[done++] = (char)byte;
    }
    return (ssize_t)done;
}

REPLACEABLE ssize_t read(int number, void* bytes, size_t count) {
    struct descriptor* descriptor = find_open(number);
    if (descriptor == NULL || !descriptor->can_read) {
        return fail_with(EBADF);
    }
    const struct node* file = descriptor->node;
    if (file == NULL) {
        return read_console(bytes, count);
    }
    if (file->is_folder) {
        return fail_with(EISDIR);
    }
    const size_t left = descriptor->position < file->size ? file->size - descriptor->position : 0;
    count = count < left ? count : left;
    memcpy(bytes, file->bytes + descriptor->position, count);
    descriptor->position += count;
    return (ssize_t)count;
}

REPLACEABLE ssize_t write(int number, const void* bytes, size_t count) {
    struct descriptor* descriptor = find_open(number);
    if (descriptor == NULL || !descriptor->can_write) {
        return fail_with(EBADF);
    }
    struct node* file = descriptor->node;
    if (file == NULL) {
        for (size_t i = 0; i < count; ++i) {
            __subleq_putchar(((const unsigned char*)bytes)[i]);
        }
    } else if (count != 0) {
        const size_t start = descriptor->appends ? file->size : descriptor->position;
        if (count > INT32_MAX || (start + count > file->size && __c_resize_node(file, start + count) != 0)) {
            return fail_with(ENOSPC);
        }
        memcpy(file->bytes + start, bytes, count);
        descriptor->position = start + count;
    }
    return (ssize_t)count;
}

REPLACEABLE off_t lseek(int number, off_t offset, int whence) {
    struct descriptor* descriptor = find_open(number);
    if (descriptor == NULL || descriptor->node == NULL) {
        return descriptor == NULL ? -1 : fail_with(ESPIPE);
    }
    const int64_t base = whence == SEEK_SET   ? 0
                         : whence == SEEK_CUR ? descriptor->position
                                              : descriptor->node->size;
    const int64_t position = base + offset;
    if (whence < SEEK_SET || whence > SEEK_END || position < 0 || position > INT32_MAX) {
        return fail_with(EINVAL);
    }
    descriptor->position = (size_t)position;
    return (off_t)position;
}

REPLACEABLE int fstat(int number, struct stat* status) {
    const struct descriptor* descriptor = find_open(number);
    if (descriptor == NULL) {
        return -1;
    }
    __c_describe_node(descriptor->node, status);
    return 0;
}

REPLACEABLE int ftruncate(int number, off_t size) {
    const struct descriptor* descriptor = find_open(number);
    if (descriptor == NULL || descriptor->node == NULL || !descriptor->can_write || size < 0) {
        return descriptor == NULL ? -1 : fail_with(EINVAL);
    }
    return __c_resize_node(descriptor->node, (size_t)size);
}

REPLACEABLE int fsync(int number) {
    return find_open(number) != NULL ? 0 : -1;
}

REPLACEABLE int isatty(int number) {
    const struct descriptor* descriptor = find_open(number);
    if (descriptor != NULL && descriptor->node != NULL) {
        errno = ENOTTY;
    }
    return descriptor != NULL && descriptor->node == NULL;
}
