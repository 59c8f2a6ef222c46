minuend_library(test_support USES minuend::machines)
target_compile_definitions(minuend_test_support PRIVATE MINUEND_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                                        MINUEND_BINARY_DIR="${PROJECT_BINARY_DIR}")
