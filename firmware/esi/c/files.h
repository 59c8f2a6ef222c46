/* A file system in RAM, which starts with the files that `minuend cc --embed` put in the image. */
#ifndef FILES_H
#define FILES_H

#include "platform.h"

#include <errno.h>
#include <stdbool.h>
#include <sys/stat.h>

struct embedded_file {
    const char* name; /* NULL after the last */
    char* bytes;
    size_t size;
};

/* A file or a folder. It lasts for as long as it has a name or is open. */
struct node {
    struct node* parent;
    struct node* next; /* in the same folder */
    struct node* first_child;
    char* name;
    bool is_folder;
    int references;
    char* bytes;
    size_t size;
    size_t capacity; /* 0 unless the bytes are on the heap */
};

/* These set errno when they return NULL or -1. */
struct node* __c_find_node(const char* path);
struct node* __c_create_node(const char* path, bool is_folder);
int __c_resize_node(struct node* file, size_t size);
void __c_release_node(struct node* node);
/* For the console, `node` is NULL. */
void __c_describe_node(const struct node* node, struct stat* status);

static inline int fail_with(int error) {
    errno = error;
    return -1;
}

#endif
