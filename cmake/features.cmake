# Finds the libraries of the optional features. Afterwards each MINUEND_FEATURE says whether it is built.

if(POLICY CMP0144)
  cmake_policy(SET CMP0144 NEW) # Verilator's package sets VERILATOR_ROOT, which may then be searched.
endif()
find_package(PkgConfig REQUIRED)

# minuend_switch_off(FEATURE REASON...)
# The cache keeps the option on, so the feature comes back once its library is there.
macro(minuend_switch_off feature)
  string(CONCAT reason ${ARGN})
  if(MINUEND_REQUIRE_FEATURES)
    message(SEND_ERROR "${reason}\nMend that, or configure with -DMINUEND_${feature}=OFF.")
  else()
    message(WARNING "${reason}\nBuilding with MINUEND_${feature} off.")
  endif()
  set(MINUEND_${feature} OFF)
endmacro()

# minuend_compiles(RESULT SOURCES files... [LINK_LIBRARIES targets...] [INCLUDES folders...])
# Whether some of our sources compile against a library whose version says too little. Only a yes is cached.
function(minuend_compiles result)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LINK_LIBRARIES;INCLUDES")
  if(${result})
    return()
  endif()
  set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
  try_compile(${result} SOURCES ${arg_SOURCES} LINK_LIBRARIES ${arg_LINK_LIBRARIES} COMPILE_DEFINITIONS -w
              CMAKE_FLAGS "-DINCLUDE_DIRECTORIES=${PROJECT_SOURCE_DIR};${arg_INCLUDES}")
endfunction()

if(MINUEND_JIT)
  # AsmJit makes no releases, and renames its interface from time to time.
  find_package(asmjit CONFIG QUIET)
  if(asmjit_FOUND)
    minuend_compiles(minuend_asmjit_is_known SOURCES ${CMAKE_CURRENT_LIST_DIR}/probes/asmjit.cpp
                     LINK_LIBRARIES asmjit::asmjit)
  endif()
  if(NOT asmjit_FOUND)
    minuend_switch_off(JIT "The jit engine needs AsmJit (Debian: libasmjit-dev), which was not found.")
  elseif(NOT minuend_asmjit_is_known)
    minuend_switch_off(JIT "The jit engine does not compile with this version of AsmJit.")
  endif()
endif()

if(MINUEND_RTL)
  find_package(verilator QUIET)
  if(NOT verilator_FOUND OR verilator_VERSION VERSION_LESS 5)
    minuend_switch_off(RTL "The rtl engine and cosim need Verilator 5 (Debian: verilator), which was not found.")
  endif()
endif()

if(MINUEND_SOUP)
  find_package(hwy 1.0 CONFIG QUIET)
  pkg_check_modules(brotli QUIET IMPORTED_TARGET libbrotlienc)
  if(NOT hwy_FOUND)
    minuend_switch_off(SOUP "The soup needs Highway 1 (Debian: libhwy-dev), which was not found.")
  elseif(NOT brotli_FOUND)
    minuend_switch_off(SOUP "The soup needs Brotli (Debian: libbrotli-dev), which was not found.")
  endif()
endif()

if(NOT MINUEND_SOUP)
  set(MINUEND_MPI OFF)
elseif(MINUEND_MPI)
  find_package(MPI QUIET COMPONENTS C)
  if(NOT MPI_C_FOUND)
    minuend_switch_off(MPI "Sweeps under mpirun need MPI (Debian: libopenmpi-dev), which was not found.")
  endif()
endif()

if(MINUEND_LINE_EDITOR)
  pkg_check_modules(libedit QUIET IMPORTED_TARGET libedit)
  if(NOT libedit_FOUND)
    minuend_switch_off(LINE_EDITOR "The debugger's history and completion need libedit (Debian: libedit-dev), "
                                   "which was not found.")
  endif()
endif()

if(MINUEND_DWARF)
  pkg_check_modules(libdw QUIET libdw>=0.171 libelf)
  if(NOT libdw_FOUND)
    minuend_switch_off(DWARF "The source lines of `minuend cc -g` need libdw and libelf (Debian: libdw-dev), "
                             "which were not found.")
  endif()
endif()

if(MINUEND_OPL3)
  # Snapshots hold the fields of AdPlug's emulator, and those change between its releases.
  pkg_check_modules(adplug QUIET adplug)
  if(adplug_FOUND)
    minuend_compiles(minuend_adplug_is_known SOURCES ${PROJECT_SOURCE_DIR}/devices/sound/opl3.cpp
                     INCLUDES ${adplug_INCLUDE_DIRS})
  endif()
  if(NOT adplug_FOUND)
    minuend_switch_off(OPL3 "The sound device's OPL3 needs AdPlug (Debian: libadplug-dev), which was not found.")
  elseif(NOT minuend_adplug_is_known)
    minuend_switch_off(OPL3 "The sound device's OPL3 does not compile with AdPlug ${adplug_VERSION}.")
  endif()
endif()

find_package(SDL2 CONFIG REQUIRED)
if(MINUEND_DEBUG_WINDOW)
  include(${CMAKE_CURRENT_LIST_DIR}/imgui.cmake)
endif()

if(MINUEND_TESTS)
  find_package(Catch2 QUIET)
  if(NOT Catch2_FOUND OR Catch2_VERSION VERSION_LESS 2.13 OR Catch2_VERSION VERSION_GREATER_EQUAL 4)
    minuend_switch_off(TESTS "The tests need Catch2 2.13 or 3 (Debian: catch2), which was not found.")
  elseif(NOT MINUEND_SOUP)
    minuend_switch_off(TESTS "The tests, the fuzzers and the benchmarks need the soup.")
  endif()
endif()
