minuend_library(test_support USES minuend::machines)
target_compile_definitions(minuend_test_support PRIVATE MINUEND_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                                        MINUEND_BINARY_DIR="${PROJECT_BINARY_DIR}")
set_source_files_properties(features.cpp PROPERTIES COMPILE_DEFINITIONS MINUEND_BUILD_HAS_JIT=$<BOOL:${MINUEND_JIT}>)
