minuend_library(devices USES minuend::core)
set_source_files_properties(framebuffer.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
