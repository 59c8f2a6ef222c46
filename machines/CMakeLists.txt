# libdw has no CMake package.
find_library(LIBDW dw REQUIRED)
find_library(LIBELF elf REQUIRED)

if(MINUEND_JIT)
  find_package(asmjit CONFIG REQUIRED GLOBAL)
  minuend_library(machines EXCEPT tape/ subleq/jit/none/ USES minuend::devices PRIVATE asmjit::asmjit)
else()
  minuend_library(machines EXCEPT tape/ subleq/jit/x64/ USES minuend::devices)
endif()
target_link_libraries(minuend_machines PRIVATE dw elf)

# How a hot loop is inlined should not depend on the files that it is compiled with.
minuend_tune(evochora/sweep.cpp subleq/jit/engine.cpp subleq/loop_engine.cpp subleq/general_loop.cpp
             xusto/path_engine.cpp xusto/path_ops.cpp)
# A host can predict far more conditional branches than jumps through a table.
minuend_tune(subleq/jit/bytecode/interpreter.cpp OPTIONS -fno-jump-tables)

add_subdirectory(tape)
