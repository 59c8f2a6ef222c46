# Never built: it puts in compile_commands.json, for clang-tidy, the files that a usual build leaves out.
file(GLOB_RECURSE fallbacks CONFIGURE_DEPENDS machines/*.cpp frontend/*.cpp)
list(FILTER fallbacks INCLUDE REGEX "/none/[^/]*$")
add_library(lint_only OBJECT EXCLUDE_FROM_ALL examples/device/main.cpp tests/fuzz/main.cpp ${fallbacks})
target_link_libraries(lint_only PRIVATE minuend::machines)

if(MINUEND_RTL)
  # One of our cores stands in for a user's.
  file(CONFIGURE OUTPUT lint/Vcore.h CONTENT "#include \"Vesi.h\"\nusing Vcore = Vesi;\n")
  target_sources(lint_only PRIVATE hdl/shim/plugin.cpp)
  target_include_directories(lint_only SYSTEM PRIVATE ${PROJECT_BINARY_DIR}/lint ${PROJECT_BINARY_DIR}/hdl/Vesi
                                                      ${VERILATOR_ROOT}/include ${VERILATOR_ROOT}/include/vltstd)
endif()
