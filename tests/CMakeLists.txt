include(Catch)
if(Catch2_VERSION VERSION_GREATER_EQUAL 3)
  target_include_directories(Catch2::Catch2WithMain INTERFACE ${CMAKE_CURRENT_SOURCE_DIR}/support/catch3)
endif()
add_custom_target(cases) # every Catch2 program

if(NOT MINUEND_DWARF)
  list(APPEND MINUEND_TEST_SPEC ~[dwarf])
endif()
if(NOT MINUEND_OPL3)
  list(APPEND MINUEND_TEST_SPEC ~[opl3])
endif()

add_subdirectory(support)

minuend_tests(core core)
minuend_tests(devices devices)
minuend_tests(machines machines USES minuend::frontend PkgConfig::brotli)
add_subdirectory(hdl)
set(unbuilt "")
minuend_choose(DEBUG_WINDOW debugger/window_test.cpp "")
minuend_choose(LINE_EDITOR debugger/terminal_test.cpp "")
minuend_tests(frontend frontend EXCEPT ${unbuilt} USES minuend::frontend)
minuend_tests(limits limits)
add_subdirectory(fuzz)

get_property(mpiexec GLOBAL PROPERTY minuend_mpiexec)
if(mpiexec)
  target_compile_definitions(frontend_tests PRIVATE MINUEND_MPIEXEC="${mpiexec}")
endif()

add_subdirectory(bench)

add_test(NAME "layering: no include breaks a rule"
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/layering/check_layering.sh ${PROJECT_SOURCE_DIR})
add_test(NAME "layering: the check finds a violation of each rule"
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/layering/planted_violations.sh)

# CTest's summary then names each feature whose tests are missing.
foreach(feature JIT RTL MPI DEBUG_WINDOW LINE_EDITOR DWARF OPL3)
  if(NOT MINUEND_${feature})
    add_test(NAME "the tests that need MINUEND_${feature}" COMMAND ${CMAKE_COMMAND} -E false)
    set_tests_properties("the tests that need MINUEND_${feature}" PROPERTIES DISABLED ON)
  endif()
endforeach()

# Under a sanitizer these would run for too long, and the libraries would not link into the example.
if(NOT MINUEND_SANITIZE)
  add_subdirectory(suites)
  add_subdirectory(conformance)
  add_subdirectory(docs)
  add_subdirectory(install)
  add_subdirectory(features)
endif()
