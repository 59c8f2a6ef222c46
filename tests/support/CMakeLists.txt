minuend_library(test_support USES minuend::machines)
set_source_files_properties(paths.cpp PROPERTIES COMPILE_DEFINITIONS
  "MINUEND_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";MINUEND_BINARY_DIR=\"${PROJECT_BINARY_DIR}\"")
