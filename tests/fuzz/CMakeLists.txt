minuend_tests(fuzz ${CMAKE_CURRENT_SOURCE_DIR} EXCEPT main.cpp USES minuend::frontend)

if(MINUEND_FUZZ)
  add_executable(minuend_fuzz)
  minuend_sources(minuend_fuzz ${CMAKE_CURRENT_SOURCE_DIR} replay/)
  target_link_libraries(minuend_fuzz PRIVATE minuend::test_support minuend::frontend)
  target_link_options(minuend_fuzz PRIVATE -fsanitize=fuzzer)
  set_target_properties(minuend_fuzz PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()
