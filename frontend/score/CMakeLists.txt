minuend_library(score USES minuend::cli minuend::machines)
minuend_commands(score score)
