minuend_library(assembler USES minuend::cli minuend::machines)
minuend_commands(assembler asm disasm)
