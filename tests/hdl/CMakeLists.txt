if(NOT MINUEND_RTL)
  foreach(command "cosim;--random;1" "run;esi/hello;--engine;rtl")
    list(GET command 0 name)
    add_test(NAME "hdl: ${name} says why there is no core" COMMAND minuend ${command})
    set_tests_properties("hdl: ${name} says why there is no core" PROPERTIES PASS_REGULAR_EXPRESSION MINUEND_RTL=OFF)
  endforeach()
  return()
endif()

# The FPGA system, with its memory open to the test. Verilator's runtime comes from minuend_cores.
add_library(minuend_fpga_model STATIC)
minuend_verilate(minuend_fpga_model Vsic1_system TOP_MODULE sic1_system VERILATOR_ARGS --public-flat-rw -Wno-fatal
                 SOURCES ${PROJECT_SOURCE_DIR}/hdl/fpga/sic1_system.v ${PROJECT_SOURCE_DIR}/hdl/subleq_core.v)
get_target_property(sources minuend_fpga_model SOURCES)
list(FILTER sources EXCLUDE REGEX "/include/verilated(_threads)?\\.cpp$")
target_compile_options(minuend_fpga_model PRIVATE -w -O0)
target_link_libraries(minuend_fpga_model PUBLIC minuend_cores)
set_target_properties(minuend_fpga_model PROPERTIES SOURCES "${sources}" SYSTEM ON EXPORT_COMPILE_COMMANDS OFF
                                                    UNITY_BUILD ON UNITY_BUILD_MODE GROUP)

minuend_tests(hdl ${CMAKE_CURRENT_SOURCE_DIR} USES minuend::hdl minuend_fpga_model)

# The proofs run none of our C++, so a sanitizer's run leaves them out.
if(MINUEND_SANITIZE)
  return()
endif()
add_test(NAME "hdl: the pipelined SIC-1 is proved" COMMAND sh ${PROJECT_SOURCE_DIR}/hdl/sic1/prove.sh)
set_tests_properties("hdl: the pipelined SIC-1 is proved" PROPERTIES TIMEOUT 300)
minuend_glob(parameter_files ${PROJECT_SOURCE_DIR}/hdl/parameters/*.txt)
foreach(file IN LISTS parameter_files)
  cmake_path(GET file STEM name)
  add_test(NAME "hdl: the core is proved for ${name}" COMMAND sh ${PROJECT_SOURCE_DIR}/hdl/formal/prove.sh ${file})
  set_tests_properties("hdl: the core is proved for ${name}" PROPERTIES TIMEOUT 300)
endforeach()
