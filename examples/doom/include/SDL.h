/* The few names of SDL that Chocolate Doom uses outside its platform layer. */
#ifndef SDL_H
#define SDL_H

/* Doom counts on SDL to include these. */
#include <stdlib.h>
#include <string.h>

typedef union SDL_Event SDL_Event;

#define SDL_CONTROLLER_BUTTON_MAX 0

#define SDL_LIL_ENDIAN 1234
#define SDL_BIG_ENDIAN 4321
#define SDL_BYTEORDER SDL_LIL_ENDIAN
#define SDL_SwapLE16(value) (value)
#define SDL_SwapLE32(value) (value)
#define SDL_SwapBE16 __builtin_bswap16
#define SDL_SwapBE32 __builtin_bswap32

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "This platform layer needs a little-endian machine."
#endif

/* With no folder for preferences, settings and saved games go in the current one. */
#define SDL_GetPrefPath(organisation, application) NULL
#define SDL_free free

#endif
