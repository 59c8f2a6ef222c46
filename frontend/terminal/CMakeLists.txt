minuend_library(terminal USES minuend::core)
