/* Builds Doom's command line and starts it. */
#include "platform.h"

#include "i_system.h"
#include "m_argv.h"

#include <stdlib.h>

void D_DoomMain(void);

static void add_argument(char* word) {
    myargv = I_Realloc(myargv, (myargc + 1) * sizeof *myargv);
    myargv[myargc++] = word;
}

void start_doom(int argc, char** argv, char* const* defaults) {
    /* Doom heeds an option's first occurrence. */
    add_argument("doom");
    for (int i = 1; i < argc; ++i)
        add_argument(argv[i]);
    while (*defaults)
        add_argument(*defaults++);
    add_argument("-iwad");
    add_argument(WAD_NAME);
    /* Folders cannot be listed. */
    add_argument("-noautoload");

    exedir = "";
    D_DoomMain();
    abort();
}
