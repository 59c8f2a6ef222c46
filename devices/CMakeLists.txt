minuend_library(devices USES minuend::core)
minuend_tune(framebuffer.cpp OPTIONS -O3)
