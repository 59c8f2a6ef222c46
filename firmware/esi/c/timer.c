/* Arms the timer only while something needs it, because `esi` runs faster with it disarmed. */
#include "platform.h"

extern void (*volatile __c_timer_handler)(void);
extern const char __c_timer_interrupt[];

static int users;
static int times_disabled;

static uint32_t wanted_handler(uint32_t current) {
    const uint32_t own = (uint32_t)__c_timer_interrupt;
    if (current != 0 && current != own) {
        return current; /* the program's assembly has installed it */
    }
    return users > 0 && times_disabled == 0 ? own : 0;
}

uint32_t esi_disable_interrupts(void) {
    const uint32_t state = __subleq_exchange_handler(0);
    ++times_disabled;
    return state;
}

void esi_restore_interrupts(uint32_t state) {
    --times_disabled;
    __subleq_exchange_handler(wanted_handler(state));
}

void __c_count_timer_users(int change) {
    const uint32_t state = esi_disable_interrupts();
    users += change;
    esi_restore_interrupts(state);
}

void esi_set_timer_handler(void (*handler)(void)) {
    const uint32_t state = esi_disable_interrupts();
    users += (handler != NULL) - (__c_timer_handler != NULL);
    __c_timer_handler = handler;
    esi_restore_interrupts(state);
}

void __c_rest(void) {
    __c_count_timer_users(1);
    __subleq_wait_for_interrupt();
    __c_count_timer_users(-1);
}

/* The assembly has disarmed the timer, and arms it again afterwards. */
void __c_on_timer(void) {
    ++times_disabled;
    __c_timer_handler();
    --times_disabled;
}
