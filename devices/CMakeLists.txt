minuend_library(devices USES minuend::core)
