minuend_library(lockstep USES minuend::hdl)
