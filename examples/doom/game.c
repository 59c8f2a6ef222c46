/* The game: real time, the keyboard and the screen. */
#include "platform.h"

#include "i_timer.h"

#include <esi.h>
#include <stddef.h>

int I_GetTimeMS(void) {
    return (int)esi_milliseconds();
}

void I_Sleep(int milliseconds) {
    esi_sleep(milliseconds);
}

void I_StartTic(void) {
    post_key_events();
}

void present(const struct frame* frame) {
    blit(frame);
}

int main(int argc, char** argv) {
    start_doom(argc, argv, (char*[]){NULL});
}
