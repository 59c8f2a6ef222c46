minuend_library(hdl USES minuend::machines)
