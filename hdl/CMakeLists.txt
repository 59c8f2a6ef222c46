# subleq_core.v is verilated once for each file in parameters/. Other settings are built at run time.
add_library(minuend_cores STATIC ${CMAKE_CURRENT_BINARY_DIR}/builtin_cores.cpp)
target_include_directories(minuend_cores PRIVATE ${PROJECT_SOURCE_DIR})
# The LZ4 in Verilator's runtime reads unaligned words, and lets pointers wrap.
target_compile_options(minuend_cores PRIVATE -w -fno-sanitize=alignment,pointer-overflow)
set_target_properties(minuend_cores PROPERTIES EXPORT_NAME cores EXPORT_COMPILE_COMMANDS OFF SYSTEM ON
                                               UNITY_BUILD ON UNITY_BUILD_MODE GROUP)

# minuend_verilate(TARGET CLASS verilate-arguments...)
# Each model is compiled as one file, since Verilator's headers take longer than its code.
function(minuend_verilate target class)
  verilate(${target} PREFIX ${class} DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/${class} ${ARGN})
  file(GLOB generated ${CMAKE_CURRENT_BINARY_DIR}/${class}/*.cpp)
  set_source_files_properties(${generated} PROPERTIES UNITY_GROUP ${class})
endfunction()

set(includes "")
set(entries "")
if(MINUEND_RTL)
  set(includes "#include \"hdl/shim/verilated_core.hpp\"\n")
  file(GLOB parameter_files CONFIGURE_DEPENDS parameters/*.txt)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${parameter_files})
  foreach(file IN LISTS parameter_files)
    cmake_path(GET file STEM name)
    string(MAKE_C_IDENTIFIER V${name} class)
    file(STRINGS ${file} parameters)
    list(TRANSFORM parameters PREPEND -G OUTPUT_VARIABLE options)
    minuend_verilate(minuend_cores ${class} SOURCES subleq_core.v TRACE_FST VERILATOR_ARGS -O3 ${options})
    list(JOIN parameters " " joined)
    string(APPEND includes "#include \"${class}.h\"\n")
    string(APPEND entries "\n        {\"${joined}\", make_verilated_core<${class}>},")
    list(APPEND lint_commands COMMAND ${VERILATOR_BIN} --lint-only -Wall ${options} subleq_core.v)
  endforeach()
  # Only this library sees Verilator's headers, and an installed copy must not name build folders.
  set_property(TARGET minuend_cores PROPERTY INTERFACE_INCLUDE_DIRECTORIES "")

  set(test_cores ${PROJECT_SOURCE_DIR}/tests/hdl/cores)
  foreach(core backplane/card closed four_phase pins pipelined tape)
    list(APPEND test_core_lint_commands COMMAND ${VERILATOR_BIN} --lint-only -Wall -DWIDTH=16 -y ${test_cores} ${test_cores}/${core}.v)
  endforeach()
  add_custom_target(lint_verilog ${lint_commands}
    COMMAND ${VERILATOR_BIN} --lint-only -Wall fpga/sic1_system.v subleq_core.v
    COMMAND ${VERILATOR_BIN} --lint-only -Wall -y sic1 sic1/sic1_pipeline_system.v
    COMMAND ${VERILATOR_BIN} --lint-only -Wall -y common -y fpga/subleq16 fpga/subleq16/subleq16_board.v subleq_core.v
    COMMAND ${VERILATOR_BIN} --lint-only -Wall examples/simple_core.v
    COMMAND ${VERILATOR_BIN} --lint-only -Wall -y common -y esi esi/esi_computer.v
    COMMAND ${VERILATOR_BIN} --lint-only -Wall examples/block_ram_core.v
    COMMAND ${VERILATOR_BIN} --lint-only -Wall formal/bounded_properties.v
    ${test_core_lint_commands}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR} VERBATIM)
endif()
configure_file(builtin_cores.cpp.in builtin_cores.cpp @ONLY)

minuend_library(hdl EXCEPT shim/ esi/shim/ fpga/ USES minuend::machines PRIVATE minuend_cores ${CMAKE_DL_LIBS})

set(MINUEND_FPGA_PROGRAM ${PROJECT_SOURCE_DIR}/firmware/sic1/sort.sic CACHE FILEPATH
    "The SIC-1 source that the fpga target puts in block RAM")
add_custom_target(fpga
  COMMAND minuend asm ${MINUEND_FPGA_PROGRAM} -m sic1 -o fpga_program.img
  COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/fpga/build.sh fpga_program.img ${PROJECT_BINARY_DIR}/fpga
  COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/fpga/build.sh fpga_program.img ${PROJECT_BINARY_DIR}/fpga --system sic1-pipeline
  USES_TERMINAL VERBATIM)
