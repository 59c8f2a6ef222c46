minuend_library(subleq USES minuend::devices)
