minuend_library(jit USES minuend::subleq)
if(MINUEND_JIT)
  find_package(asmjit CONFIG REQUIRED GLOBAL)
  target_link_libraries(minuend_jit PRIVATE asmjit::asmjit)
  target_sources(minuend_jit PRIVATE x64/backend.cpp x64/ops.cpp x64/registers.cpp)
else()
  target_sources(minuend_jit PRIVATE none/backend.cpp)
endif()
# Lets GCC give each bytecode handler its own jump to the next.
set_source_files_properties(bytecode.cpp PROPERTIES COMPILE_OPTIONS
  "$<$<CXX_COMPILER_ID:GNU>:-fno-gcse;--param=max-goto-duplication-insns=32>")
