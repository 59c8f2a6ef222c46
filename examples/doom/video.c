/* The frame that Doom draws in, and its palette. */
#include "platform.h"

#include "deh_str.h"
#include "m_config.h"
#include "tables.h"
#include "v_video.h"
#include "w_wad.h"
#include "z_zone.h"

#include <limits.h>
#include <string.h>

pixel_t* I_VideoBuffer;
boolean screenvisible = true;
boolean screensaver_mode = false;
int usegamma;

static struct frame frame;

void I_BindVideoVariables(void) {
    M_BindIntVariable("usegamma", &usegamma);
}

void I_InitGraphics(void) {
    if (usegamma < 0 || usegamma >= (int)arrlen(gammatable))
        usegamma = 0;
    I_VideoBuffer = (pixel_t*)frame.pixels;
    V_RestoreBuffer();
    I_SetPalette(W_CacheLumpName(DEH_String("PLAYPAL"), PU_CACHE));
}

void I_SetPalette(byte* rgb) {
    const byte* gamma = gammatable[usegamma];
    for (int i = 0; i < PALETTE_SIZE; ++i, rgb += 3)
        frame.palette[i] = (gamma[rgb[0]] << 16) + (gamma[rgb[1]] << 8) + gamma[rgb[2]];
}

int I_GetPaletteIndex(int r, int g, int b) {
    int nearest = 0;
    int least = INT_MAX;
    for (int i = 0; i < PALETTE_SIZE; ++i) {
        const int colour = (int)frame.palette[i];
        const int red = (colour >> 16) - r;
        const int green = (colour >> 8 & 255) - g;
        const int blue = (colour & 255) - b;
        const int distance = red * red + green * green + blue * blue;
        if (distance < least) {
            least = distance;
            nearest = i;
        }
    }
    return nearest;
}

void I_ReadScreen(pixel_t* copy) {
    memcpy(copy, frame.pixels, sizeof frame.pixels);
}

void I_FinishUpdate(void) {
    present(&frame);
}
