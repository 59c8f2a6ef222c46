minuend_library(esi USES minuend::subleq)
