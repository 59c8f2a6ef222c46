minuend_library(run USES minuend::cli minuend::terminal minuend::window)
