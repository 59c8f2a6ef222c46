set(unbuilt soup/)
set(libraries "")
minuend_choose(JIT subleq/jit/backend/x64/ subleq/jit/backend/none/ asmjit::asmjit)
minuend_choose(DWARF esi/compiler/line_table.cpp esi/compiler/none/ ${libdw_LDFLAGS})
minuend_library(machines EXCEPT ${unbuilt} USES minuend::devices PRIVATE ${libraries})
target_include_directories(minuend_machines SYSTEM PRIVATE ${libdw_INCLUDE_DIRS})

# How a hot loop is inlined should not depend on the files that it is compiled with.
minuend_tune(evochora/single_pass.cpp subleq/jit/engine.cpp subleq/interp/loop_engine.cpp subleq/interp/general_loop.cpp
             xusto/path_engine.cpp xusto/path_ops.cpp)
# A host can predict far more conditional branches than jumps through a table.
minuend_tune(subleq/jit/backend/bytecode/interpreter.cpp OPTIONS -fno-jump-tables)

if(MINUEND_SOUP)
  add_subdirectory(soup)
endif()
