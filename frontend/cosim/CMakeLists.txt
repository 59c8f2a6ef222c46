minuend_library(cosim USES minuend::run minuend::lockstep)
minuend_commands(cosim cosim)
