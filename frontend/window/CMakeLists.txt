find_package(SDL2 CONFIG REQUIRED GLOBAL)

minuend_library(window USES minuend::core PRIVATE SDL2::SDL2)
