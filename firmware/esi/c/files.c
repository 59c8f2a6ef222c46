/* Names and contents of files. */
#include "files.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

extern const struct embedded_file __c_embedded_files[];

static struct node root = {.parent = &root, .name = "", .is_folder = true, .references = 2};
static struct node* current;

/* A resolved path: its last component, the parent folder, and the node if it exists. */
struct place {
    struct node* folder;
    const char* name;
    size_t length;
    struct node* node;
};

static struct node* child_named(struct node* folder, const char* name, size_t length) {
    if (length <= 2 && strncmp(name, "..", length) == 0) {
        return length == 2 ? folder->parent : folder;
    }
    struct node* child = folder->first_child;
    while (child != NULL && (strncmp(child->name, name, length) != 0 || child->name[length] != '\0')) {
        child = child->next;
    }
    return child;
}

static void attach(struct node* node, const struct place* place, char* name) {
    struct node** link = &place->folder->first_child;
    while (*link != NULL) {
        link = &(*link)->next;
    }
    *link = node;
    node->next = NULL;
    node->parent = place->folder;
    node->name = name;
}

static void detach(struct node* node) {
    struct node** link = &node->parent->first_child;
    while (*link != node) {
        link = &(*link)->next;
    }
    *link = node->next;
    free(node->name);
}

static struct node* add_node(const struct place* place, bool is_folder) {
    struct node* node = malloc(sizeof *node);
    char* name = strndup(place->name, place->length);
    if (node == NULL || name == NULL) {
        free(node);
        free(name);
        errno = ENOSPC;
        return NULL;
    }
    *node = (struct node){.is_folder = is_folder, .references = 1};
    attach(node, place, name);
    return node;
}

static int walk(const char* path, bool makes_folders, struct place* place) {
    *place = (struct place){.node = *path == '/' ? &root : current};
    if (*path == '\0') {
        return fail_with(ENOENT);
    }
    for (path += strspn(path, "/"); *path != '\0'; path += strspn(path, "/")) {
        if (place->node == NULL && makes_folders) {
            place->node = add_node(place, true);
        }
        if (place->node == NULL || !place->node->is_folder) {
            return fail_with(place->node == NULL ? ENOENT : ENOTDIR);
        }
        *place = (struct place){place->node, path, strcspn(path, "/"), NULL};
        place->node = child_named(place->folder, path, place->length);
        path += place->length;
    }
    return 0;
}

static void add_embedded_files(void) {
    struct place place;
    for (const struct embedded_file* each = __c_embedded_files; each->name != NULL; ++each) {
        if (walk(each->name, true, &place) == 0 && place.node == NULL) {
            struct node* file = add_node(&place, false);
            if (file != NULL) {
                file->bytes = each->bytes;
                file->size = each->size;
            }
        }
    }
    if (walk("/tmp", false, &place) == 0 && place.node == NULL) {
        add_node(&place, true);
    }
}

static int find_place(const char* path, struct place* place) {
    if (current == NULL) {
        current = &root;
        add_embedded_files();
    }
    return walk(path, false, place);
}

struct node* __c_find_node(const char* path) {
    struct place place;
    if (find_place(path, &place) != 0) {
        return NULL;
    }
    if (place.node == NULL) {
        errno = ENOENT;
    }
    return place.node;
}

struct node* __c_create_node(const char* path, bool is_folder) {
    struct place place;
    if (find_place(path, &place) != 0) {
        return NULL;
    }
    if (place.node != NULL) {
        errno = EEXIST;
        return NULL;
    }
    return add_node(&place, is_folder);
}

void __c_release_node(struct node* node) {
    if (--node->references == 0) {
        free(node->capacity != 0 ? node->bytes : NULL);
        free(node);
    }
}

/* New bytes are zeros. */
int __c_resize_node(struct node* file, size_t size) {
    if (size > file->size && size > file->capacity) {
        const size_t capacity = size + size / 2 + 64;
        char* bytes = size > INT32_MAX ? NULL : realloc(file->capacity != 0 ? file->bytes : NULL, capacity);
        if (bytes == NULL) {
            return fail_with(ENOSPC);
        }
        if (file->capacity == 0) {
            memcpy(bytes, file->bytes, file->size);
        }
        file->bytes = bytes;
        file->capacity = capacity;
    }
    if (size > file->size) {
        memset(file->bytes + file->size, 0, size - file->size);
    }
    file->size = size;
    return 0;
}

void __c_describe_node(const struct node* node, struct stat* status) {
    *status = (struct stat){.st_mode = S_IFCHR | 0666, .st_nlink = 1, .st_blksize = BUFSIZ};
    if (node != NULL) {
        status->st_mode = node->is_folder ? S_IFDIR | 0777 : S_IFREG | 0666;
        status->st_size = (off_t)node->size;
        status->st_ino = (ino_t)((uintptr_t)node / 16);
    }
}

REPLACEABLE int stat(const char* restrict path, struct stat* restrict status) {
    const struct node* node = __c_find_node(path);
    if (node == NULL) {
        return -1;
    }
    __c_describe_node(node, status);
    return 0;
}

REPLACEABLE int access(const char* path, int mode) {
    (void)mode; /* everything is allowed */
    return __c_find_node(path) != NULL ? 0 : -1;
}

REPLACEABLE int mkdir(const char* path, mode_t mode) {
    (void)mode;
    return __c_create_node(path, true) != NULL ? 0 : -1;
}

static int remove_node(struct node* node, bool is_folder) {
    if (node->is_folder != is_folder) {
        return fail_with(is_folder ? ENOTDIR : EISDIR);
    }
    if (node->first_child != NULL || node == current || node == &root) {
        return fail_with(node->first_child != NULL ? ENOTEMPTY : EBUSY);
    }
    detach(node);
    __c_release_node(node);
    return 0;
}

REPLACEABLE int unlink(const char* path) {
    struct node* node = __c_find_node(path);
    return node != NULL ? remove_node(node, false) : -1;
}

REPLACEABLE int rmdir(const char* path) {
    struct node* node = __c_find_node(path);
    return node != NULL ? remove_node(node, true) : -1;
}

REPLACEABLE int remove(const char* path) {
    struct node* node = __c_find_node(path);
    return node != NULL ? remove_node(node, node->is_folder) : -1;
}

REPLACEABLE int rename(const char* from, const char* to) {
    struct node* node = __c_find_node(from);
    struct place place;
    if (node == NULL || find_place(to, &place) != 0) {
        return -1;
    }
    if (place.node == node) {
        return 0;
    }
    for (const struct node* above = place.folder; above != NULL;
         above = above == &root ? NULL : above->parent) {
        if (above == node) {
            return fail_with(EINVAL);
        }
    }
    char* name = strndup(place.name != NULL ? place.name : "", place.length);
    if (name == NULL || (place.node != NULL && remove_node(place.node, node->is_folder) != 0)) {
        free(name);
        return -1;
    }
    detach(node);
    attach(node, &place, name);
    return 0;
}

REPLACEABLE int chdir(const char* path) {
    struct node* node = __c_find_node(path);
    if (node == NULL || !node->is_folder) {
        return node == NULL ? -1 : fail_with(ENOTDIR);
    }
    current = node;
    return 0;
}

REPLACEABLE char* getcwd(char* path, size_t size) {
    const struct node* folder = __c_find_node(".");
    size_t length = 0;
    for (const struct node* each = folder; each != &root; each = each->parent) {
        length += 1 + strlen(each->name);
    }
    if (path == NULL) {
        path = malloc(length + 2);
    } else if (size < (length == 0 ? 2 : length + 1)) {
        errno = ERANGE;
        return NULL;
    }
    if (path != NULL) {
        strcpy(path + length, length == 0 ? "/" : "");
        for (; folder != &root; folder = folder->parent) {
            length -= strlen(folder->name);
            memcpy(path + length, folder->name, strlen(folder->name));
            path[--length] = '/';
        }
    }
    return path;
}
