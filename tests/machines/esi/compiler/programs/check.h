/* A test program prints the checks that fail, and then "done". */
#include <stdio.h>

#define CHECK(condition) (void)((condition) || printf("line %d: %s\n", __LINE__, #condition))
