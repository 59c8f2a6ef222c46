find_package(Catch2 2 REQUIRED)
include(Catch)
add_custom_target(cases) # every Catch2 program

add_subdirectory(support)

minuend_tests(core core)
minuend_tests(devices devices)
minuend_tests(machines machines USES minuend::frontend)
add_subdirectory(hdl)
minuend_tests(frontend frontend USES minuend::frontend)
minuend_tests(limits limits)
add_subdirectory(fuzz)

get_property(mpiexec GLOBAL PROPERTY minuend_mpiexec)
if(mpiexec)
  target_compile_definitions(frontend_tests PRIVATE MINUEND_MPIEXEC="${mpiexec}")
endif()

add_subdirectory(bench)

# Under a sanitizer these would run for too long, and the libraries would not link into the example.
if(NOT MINUEND_SANITIZE)
  add_subdirectory(suites)
  add_subdirectory(docs)
  add_subdirectory(install)
endif()
