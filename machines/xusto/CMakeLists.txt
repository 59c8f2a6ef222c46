minuend_library(xusto USES minuend::devices)
