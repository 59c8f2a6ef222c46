# Every suite here pins firmware, on each engine that can run it.
minuend_glob(suites *.yaml)
foreach(suite IN LISTS suites)
  cmake_path(GET suite STEM name)
  add_test(NAME "suite: ${name}" COMMAND minuend test ${suite} --engine all --jobs 1 --timeout 240)
  set_tests_properties("suite: ${name}" PROPERTIES TIMEOUT 600 FAIL_REGULAR_EXPRESSION " [0-9]+ skipped")
endforeach()

# Most of these are too long for `cycle`, and `interp` shares the JIT's translator. The plain loop shares nothing.
set(name "suite: esi on the plain loop")
add_test(NAME ${name} COMMAND minuend test ${CMAKE_CURRENT_SOURCE_DIR}/esi.yaml --engine interp --jobs 1 --timeout 240)
set_tests_properties(${name} PROPERTIES TIMEOUT 600 FAIL_REGULAR_EXPRESSION " [0-9]+ skipped"
                                        ENVIRONMENT MINUEND_JIT=no-translate)
