minuend_library(evochora_run USES minuend::run)
minuend_run_extension(evochora_run evochora)
