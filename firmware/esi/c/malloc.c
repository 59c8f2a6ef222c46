/* An allocator with boundary tags. picolibc's searches one list, which is too slow for many small blocks.
   Flags are signs and lists are indexed by size, since ESI has no cheap way to mask or shift. */
#include "platform.h"

#include <errno.h>
#include <malloc.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct chunk {
    int previous_size;  /* 0 for the first chunk of a heap segment */
    int size;           /* with the header; negative in a bin, and 0 for the chunk that ends a segment */
    struct chunk* next; /* the caller's bytes start here */
    struct chunk** link_to_this;
};

enum {
    header = offsetof(struct chunk, next),
    alignment = 16,
    largest_small = 1024,
    largest_request = 0x7FFF0000,
    least_growth = 64 << 10,
    bin_count = 32,
};

/* Free lists of small chunks, one for each size. They are coalesced only when memory runs out. */
static struct {
    struct chunk* first;
    char padding[alignment - sizeof(struct chunk*)];
} small_lists[largest_small / alignment + 1];

/* Bin N has the free chunks of up to 16 << N bytes that fit no lower bin. */
static struct chunk* bins[bin_count];
static struct chunk* last_chunk;

static struct chunk* chunk_at(void* start, int offset) {
    return (struct chunk*)((char*)start + offset);
}

static struct chunk** small_list(int size) {
    return (struct chunk**)((char*)small_lists + size);
}

static struct chunk** bin_for(int size) {
    struct chunk** bin = bins;
    for (unsigned most = alignment; most < (unsigned)size; most += most) {
        ++bin;
    }
    return bin;
}

static void set_size(struct chunk* chunk, int size) {
    chunk->size = size;
    chunk_at(chunk, size)->previous_size = size;
}

static void take_from_bin(struct chunk* chunk) {
    *chunk->link_to_this = chunk->next;
    if (chunk->next != NULL) {
        chunk->next->link_to_this = chunk->link_to_this;
    }
    chunk->size = -chunk->size;
}

static void absorb_next(struct chunk* chunk) {
    struct chunk* next = chunk_at(chunk, chunk->size);
    if (next->size < 0) {
        take_from_bin(next);
        set_size(chunk, chunk->size + next->size);
    }
}

static void release(struct chunk* chunk) {
    absorb_next(chunk);
    struct chunk* previous = chunk_at(chunk, -chunk->previous_size);
    if (previous->size < 0) {
        take_from_bin(previous);
        set_size(previous, previous->size + chunk->size);
        chunk = previous;
    }
    struct chunk** bin = bin_for(chunk->size);
    chunk->size = -chunk->size;
    chunk->next = *bin;
    chunk->link_to_this = bin;
    if (chunk->next != NULL) {
        chunk->next->link_to_this = &chunk->next;
    }
    *bin = chunk;
}

/* Splits a chunk, and returns the second part. */
static struct chunk* split(struct chunk* chunk, int size) {
    struct chunk* rest = chunk_at(chunk, size);
    set_size(rest, chunk->size - size);
    set_size(chunk, size);
    return rest;
}

static void trim(struct chunk* chunk, int size) {
    if (chunk->size > size) {
        release(split(chunk, size));
    }
}

static struct chunk* take_first_fit(int size) {
    for (struct chunk** bin = bin_for(size); bin != bins + bin_count; ++bin) {
        for (struct chunk* chunk = *bin; chunk != NULL; chunk = chunk->next) {
            if (-chunk->size >= size) {
                take_from_bin(chunk);
                return chunk;
            }
        }
    }
    return NULL;
}

/* Makes the heap end in a free chunk of at least this size. */
static int grow(int size) {
    char* end = sbrk(0);
    struct chunk* added = last_chunk;
    if (added == NULL || end != (char*)added + header) { /* the program has called sbrk too */
        const int gap = (header - (uintptr_t)end) % alignment;
        if (sbrk(gap + header) == (void*)-1) {
            return 0;
        }
        added = last_chunk = chunk_at(end, gap);
        added->previous_size = added->size = 0;
    } else if (chunk_at(added, -added->previous_size)->size < 0) {
        size -= added->previous_size;
    }
    if (size < least_growth && sbrk(least_growth) != (void*)-1) {
        size = least_growth;
    } else if (size <= 0 || sbrk(size) == (void*)-1) {
        return size <= 0;
    }
    set_size(added, size);
    last_chunk = chunk_at(added, size);
    last_chunk->size = 0;
    release(added);
    return 1;
}

static void merge_small_chunks(void) {
    for (int size = alignment; size <= largest_small; size += alignment) {
        for (struct chunk** list = small_list(size); *list != NULL;) {
            struct chunk* chunk = *list;
            *list = chunk->next;
            release(chunk);
        }
    }
}

/* Allocates a batch of small chunks at once, so that most allocations need no search. */
static void fill_small_list(struct chunk* chunk, int size) {
    for (int count = 0; count < 16 && chunk->size >= 2 * size; ++count) {
        struct chunk* spare = split(chunk, chunk->size - size);
        spare->next = *small_list(size);
        *small_list(size) = spare;
    }
}

static struct chunk* allocate(int size) {
    if (size <= largest_small && *small_list(size) != NULL) {
        struct chunk* chunk = *small_list(size);
        *small_list(size) = chunk->next;
        return chunk;
    }
    struct chunk* chunk = take_first_fit(size);
    if (chunk == NULL) {
        if (!grow(size)) {
            merge_small_chunks();
            grow(size);
        }
        chunk = take_first_fit(size);
    }
    if (chunk != NULL) {
        if (size <= largest_small) {
            trim(chunk, chunk->size < 17 * size ? chunk->size : 17 * size);
            fill_small_list(chunk, size);
        }
        trim(chunk, size);
    }
    return chunk;
}

static int chunk_size_for(size_t bytes) {
    return (int)((bytes + header + alignment - 1) & -alignment);
}

static void* allocate_bytes(size_t bytes) {
    struct chunk* chunk = bytes > largest_request ? NULL : allocate(chunk_size_for(bytes));
    if (chunk == NULL) {
        errno = ENOMEM;
        return NULL;
    }
    return &chunk->next;
}

REPLACEABLE void* malloc(size_t bytes) {
    return allocate_bytes(bytes);
}

REPLACEABLE void free(void* block) {
    if (block == NULL) {
        return;
    }
    struct chunk* chunk = chunk_at(block, -header);
    if (chunk->size > largest_small) {
        release(chunk);
    } else {
        chunk->next = *small_list(chunk->size);
        *small_list(chunk->size) = chunk;
    }
}

REPLACEABLE void* calloc(size_t count, size_t size) {
    size_t bytes;
    void* block = malloc(__builtin_mul_overflow(count, size, &bytes) ? SIZE_MAX : bytes);
    return block != NULL ? memset(block, 0, bytes) : NULL;
}

REPLACEABLE size_t malloc_usable_size(void* block) {
    return block != NULL ? chunk_at(block, -header)->size - header : 0;
}

REPLACEABLE void* realloc(void* block, size_t bytes) {
    if (block == NULL || bytes > largest_request) {
        return allocate_bytes(bytes);
    }
    struct chunk* chunk = chunk_at(block, -header);
    const int old_size = chunk->size;
    const int size = chunk_size_for(bytes);
    if (size > old_size && size > largest_small) {
        absorb_next(chunk);
        if (chunk->size < size && chunk_at(chunk, chunk->size) == last_chunk && grow(size - chunk->size)) {
            absorb_next(chunk);
        }
    }
    if (chunk->size >= size) {
        trim(chunk, size);
        return block;
    }
    trim(chunk, old_size);
    void* moved = allocate_bytes(bytes);
    if (moved != NULL) {
        memcpy(moved, block, old_size - header);
        free(block);
    }
    return moved;
}

REPLACEABLE void* memalign(size_t boundary, size_t bytes) {
    if (boundary == 0 || (boundary & (boundary - 1)) != 0) {
        errno = EINVAL;
        return NULL;
    }
    const int is_too_large = boundary > largest_request || bytes > largest_request;
    char* block = allocate_bytes(is_too_large ? SIZE_MAX : bytes + boundary);
    if (block == NULL) {
        return NULL;
    }
    struct chunk* chunk = chunk_at(block, -header);
    const int gap = (int)(-(uintptr_t)block & (boundary - 1));
    if (gap != 0) {
        struct chunk* skipped = chunk;
        chunk = split(chunk, gap);
        release(skipped);
    }
    trim(chunk, chunk_size_for(bytes));
    return &chunk->next;
}

REPLACEABLE void* aligned_alloc(size_t boundary, size_t bytes) {
    return memalign(boundary, bytes);
}

REPLACEABLE int posix_memalign(void** block, size_t boundary, size_t bytes) {
    if (boundary % sizeof(void*) != 0) {
        return EINVAL;
    }
    void* found = memalign(boundary, bytes);
    if (found == NULL) {
        return errno;
    }
    *block = found;
    return 0;
}
