# Sanitized libraries do not link into the plain example.
if(MINUEND_TEST_SPEC STREQUAL "*" AND NOT MINUEND_FUZZ)
  add_test(NAME "install: the program and the library work from their prefix"
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check_install.sh ${PROJECT_BINARY_DIR} ${CMAKE_COMMAND})
  set_tests_properties("install: the program and the library work from their prefix" PROPERTIES
                       TIMEOUT 600 ENVIRONMENT CXX=${CMAKE_CXX_COMPILER})
endif()
