# The soup is a library of its own, so that the installed one does not need Highway or Brotli.
minuend_library(soup USES minuend::core PRIVATE minuend::machines hwy::hwy PkgConfig::brotli)
# Highway compiles this file once for each instruction set by having it include itself.
set_source_files_properties(vector_routines.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(MINUEND_SANITIZE)
  # Unoptimised, its tests would take minutes.
  target_compile_options(minuend_soup PRIVATE -O1)
endif()
