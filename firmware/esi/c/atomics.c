/* gcc calls these for atomic operations, as RV32IM has none. Disabling interrupts makes them atomic. */
#include "platform.h"

#include <stdbool.h>

/* Each is defined under another C name, because gcc treats the real names as built-in functions. */
#define DEFINE(result, name, size, parameters)                                                               \
    result name##_##size parameters __asm__("__" #name "_" #size);                                           \
    REPLACEABLE result name##_##size parameters

#define UPDATE(type, size, name, new_value, returned)                                                        \
    DEFINE(type, name, size, (volatile type * place, type operand)) {                                        \
        const uint32_t state = esi_disable_interrupts();                                                     \
        const type before = *place;                                                                          \
        const type after = *place = (new_value);                                                             \
        esi_restore_interrupts(state);                                                                       \
        (void)after;                                                                                         \
        return returned;                                                                                     \
    }

#define OPERATOR(type, size, name, new_value)                                                                \
    UPDATE(type, size, atomic_fetch_##name, new_value, before)                                               \
    UPDATE(type, size, sync_fetch_and_##name, new_value, before)                                             \
    UPDATE(type, size, sync_##name##_and_fetch, new_value, after)

#define ATOMICS(type, size)                                                                                  \
    OPERATOR(type, size, add, before + operand)                                                              \
    OPERATOR(type, size, sub, before - operand)                                                              \
    OPERATOR(type, size, and, (before & operand))                                                            \
    OPERATOR(type, size, or, before | operand)                                                               \
    OPERATOR(type, size, xor, before ^ operand)                                                              \
    OPERATOR(type, size, nand, ~(before & operand))                                                          \
    UPDATE(type, size, atomic_exchange, operand, before)                                                     \
    UPDATE(type, size, atomic_store, operand, before)                                                        \
    UPDATE(type, size, sync_lock_test_and_set, operand, before)                                              \
    DEFINE(type, atomic_load, size, (const volatile type* place)) {                                          \
        const uint32_t state = esi_disable_interrupts();                                                     \
        const type value = *place;                                                                           \
        esi_restore_interrupts(state);                                                                       \
        return value;                                                                                        \
    }                                                                                                        \
    DEFINE(type, sync_val_compare_and_swap, size, (volatile type * place, type expected, type wanted)) {     \
        const uint32_t state = esi_disable_interrupts();                                                     \
        const type before = *place;                                                                          \
        *place = before == expected ? wanted : before;                                                       \
        esi_restore_interrupts(state);                                                                       \
        return before;                                                                                       \
    }                                                                                                        \
    DEFINE(bool, sync_bool_compare_and_swap, size, (volatile type * place, type expected, type wanted)) {    \
        return sync_val_compare_and_swap_##size(place, expected, wanted) == expected;                        \
    }                                                                                                        \
    DEFINE(bool, atomic_compare_exchange, size, (volatile type * place, type * expected, type wanted)) {     \
        const type hoped = *expected;                                                                        \
        *expected = sync_val_compare_and_swap_##size(place, hoped, wanted);                                  \
        return *expected == hoped;                                                                           \
    }

ATOMICS(uint8_t, 1)
ATOMICS(uint16_t, 2)
ATOMICS(uint32_t, 4)
ATOMICS(uint64_t, 8)
