set(name "install: the program and the library work from their prefix")
add_test(NAME ${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check_install.sh ${PROJECT_BINARY_DIR} ${CMAKE_COMMAND}
                              $<BOOL:${MINUEND_RTL}>)
set_tests_properties(${name} PROPERTIES TIMEOUT 600 ENVIRONMENT CXX=${CMAKE_CXX_COMPILER})
