cmake_minimum_required(VERSION 3.25)
project(minuend VERSION 0.1.0 DESCRIPTION "A cycle-level emulator for minimal computers" LANGUAGES C CXX)

include(CMakeDependentOption)
string(REGEX MATCH "x86_64|AMD64" host_is_x86_64 "${CMAKE_SYSTEM_PROCESSOR}")
cmake_dependent_option(MINUEND_JIT "Build the jit engine (x86-64 hosts)" ON host_is_x86_64 OFF)
option(MINUEND_RTL "Build the rtl engine and cosim (needs Verilator)" ON)
option(MINUEND_MPI "Spread soup sweeps over MPI ranks, if MPI is found" ON)
option(MINUEND_TESTS "Build the tests and benchmarks" ON)
option(MINUEND_FUZZ "Build the libFuzzer targets, with everything under sanitizers (needs Clang)" OFF)
option(MINUEND_WERROR "Treat compiler warnings as errors" OFF)
set(MINUEND_TEST_SPEC "*" CACHE STRING "The Catch2 cases to give to CTest, such as ~[slow]")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

if(MINUEND_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()

include(GNUInstallDirs)
include(cmake/targets.cmake)
include(cmake/resources.cmake)

add_custom_target(lint_verilog) # hdl/ hangs its checks on this

# Each folder may use only those above it.
add_subdirectory(core)
add_subdirectory(devices)
add_subdirectory(machines)
add_subdirectory(hdl)
add_subdirectory(frontend)

include(cmake/install.cmake)

if(MINUEND_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
