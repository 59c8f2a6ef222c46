minuend_library(sic1 USES minuend::subleq)
