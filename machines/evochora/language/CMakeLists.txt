minuend_library(evochora_language USES minuend::devices)
