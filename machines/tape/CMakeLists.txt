find_package(hwy CONFIG REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(brotli REQUIRED IMPORTED_TARGET libbrotlienc)

minuend_library(tape USES minuend::core PRIVATE minuend::subleq hwy::hwy PkgConfig::brotli Threads::Threads)
# Highway compiles this file once for each instruction set by having it include itself.
set_source_files_properties(vector_routines.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
