/* Tics, from the clock of the game or the timedemo. */
#include "i_timer.h"

void I_InitTimer(void) {}

int I_GetTime(void) {
    return (int)((unsigned)I_GetTimeMS() * TICRATE / 1000);
}

/* Doom waits for vertical blanks, at 70 a second, only to let its farewell sound finish. */
void I_WaitVBL(int count) {
    I_Sleep(count * 1000 / 70);
}
