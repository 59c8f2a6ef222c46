/* What C++ needs without its library: operator new and delete, by their mangled names, and two hooks. */
#include "platform.h"

#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>

#define ALSO_NAMED(name, function) extern __typeof__(function) name __attribute__((weak, alias(#function)))

static _Noreturn void give_up(const char* message) {
    fputs(message, stderr);
    abort();
}

/* Exceptions are not supported, so a failed allocation aborts. */
static void* required(void* block) {
    if (block == NULL) {
        give_up("operator new: out of memory\n");
    }
    return block;
}

static void* new_block(size_t size) {
    return required(malloc(size));
}

static void* new_aligned_block(size_t size, size_t alignment) {
    return required(memalign(alignment, size));
}

static void* new_block_or_null(size_t size) {
    return malloc(size);
}

static void delete_block(void* block) {
    free(block);
}

ALSO_NAMED(_Znwj, new_block);
ALSO_NAMED(_ZnwjSt11align_val_t, new_aligned_block);
ALSO_NAMED(_ZnajSt11align_val_t, new_aligned_block);
ALSO_NAMED(_ZnwjRKSt9nothrow_t, new_block_or_null);
ALSO_NAMED(_ZnajRKSt9nothrow_t, new_block_or_null);
ALSO_NAMED(_ZdlPv, delete_block);
ALSO_NAMED(_ZdlPvSt11align_val_t, delete_block);
ALSO_NAMED(_ZdaPvSt11align_val_t, delete_block);
ALSO_NAMED(_ZdlPvjSt11align_val_t, delete_block);
ALSO_NAMED(_ZdaPvjSt11align_val_t, delete_block);

/* The sized forms, and those for arrays, go through the plain ones, which a program may have replaced. */
REPLACEABLE void* _Znaj(size_t size) {
    return _Znwj(size);
}

REPLACEABLE void _ZdaPv(void* block) {
    _ZdlPv(block);
}

REPLACEABLE void _ZdlPvj(void* block) {
    _ZdlPv(block);
}

REPLACEABLE void _ZdaPvj(void* block) {
    _ZdaPv(block);
}

REPLACEABLE void __cxa_pure_virtual(void) {
    give_up("a pure virtual function was called\n");
}

int __cxa_atexit(void (*destructor)(void*), void* object, void* library);

REPLACEABLE int __cxa_thread_atexit(void (*destructor)(void*), void* object, void* library) {
    return __cxa_atexit(destructor, object, library);
}
