set(name "features: a missing or unknown library switches its feature off")
add_test(NAME ${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check_features.sh ${PROJECT_SOURCE_DIR} ${CMAKE_COMMAND})
set_tests_properties(${name} PROPERTIES TIMEOUT 600 ENVIRONMENT CXX=${CMAKE_CXX_COMPILER})
