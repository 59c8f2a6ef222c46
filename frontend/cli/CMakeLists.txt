find_package(CLI11 CONFIG REQUIRED)

minuend_library(cli USES minuend::machines PRIVATE CLI11::CLI11)
target_compile_definitions(minuend_cli PRIVATE MINUEND_VERSION="${PROJECT_VERSION}")
# Parsing takes microseconds, and optimising CLI11 takes half a minute.
target_compile_options(minuend_cli PRIVATE -O0)
