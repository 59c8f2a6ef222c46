minuend_library(catalog USES minuend::cli)
minuend_commands(catalog machines)
