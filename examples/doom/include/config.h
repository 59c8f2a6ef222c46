/* What Chocolate Doom's configure script would write. */
#ifndef CONFIG_H
#define CONFIG_H

#define PACKAGE_NAME "Chocolate Doom"
#define PACKAGE_TARNAME "chocolate-doom"
#define PACKAGE_STRING "Chocolate Doom for ESI"
#define PROGRAM_PREFIX "chocolate-"

#define HAVE_DECL_STRCASECMP 1
#define HAVE_DECL_STRNCASECMP 1

#endif
