# Enough of a C library to run a simple compiled program with no operating system. Every stream is the
# console, and the only file is /dev/fb0. Link it with the program and a runtime. Every symbol is weak, so a
# program may override it.

.include "libc/start.s"
.include "libc/console.s"
.include "libc/files.s"
.include "libc/stdio.s"
.include "libc/printf.s"
.include "libc/string.s"
