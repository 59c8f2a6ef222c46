minuend_library(debugger USES minuend::run)
