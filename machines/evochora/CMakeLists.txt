minuend_library(evochora USES minuend::devices)
