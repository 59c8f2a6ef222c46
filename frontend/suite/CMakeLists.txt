minuend_library(suite USES minuend::cli)
minuend_commands(suite test)
