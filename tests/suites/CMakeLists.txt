# Every suite here pins firmware, on each engine that can run it.
file(GLOB suites CONFIGURE_DEPENDS *.yaml)
foreach(suite IN LISTS suites)
  cmake_path(GET suite STEM name)
  add_test(NAME "suite: ${name}" COMMAND minuend test ${suite} --engine all --jobs 1 --timeout 240)
  set_tests_properties("suite: ${name}" PROPERTIES TIMEOUT 600)
endforeach()
