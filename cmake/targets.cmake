# What the source folders declare their targets with.

function(minuend_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
                                           $<$<BOOL:${MINUEND_WERROR}>:-Werror>)
  # GCC 12 sees overlapping copies in std::string's operator+ that are not there (GCC bug 105651).
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
  # GCC 13 takes almost any reference that a call with a temporary returns to dangle.
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION MATCHES "^13\\.")
    target_compile_options(${target} PRIVATE -Wno-dangling-reference)
  endif()
endfunction()

# minuend_glob(RESULT PATTERN)
# For files that each make a check, where finding none would pass in silence.
function(minuend_glob result pattern)
  file(GLOB ${result} CONFIGURE_DEPENDS ${pattern})
  if(NOT ${result})
    message(FATAL_ERROR "No file matches ${pattern}.")
  endif()
  return(PROPAGATE ${result})
endfunction()

# minuend_sources(TARGET FOLDER [PATTERN...])
# Gives TARGET the .cpp files in and below FOLDER, except those whose path from there starts with a PATTERN.
function(minuend_sources target folder)
  cmake_path(ABSOLUTE_PATH folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${folder} ${folder}/*.cpp)
  foreach(pattern IN LISTS ARGN)
    list(FILTER sources EXCLUDE REGEX "^${pattern}")
  endforeach()
  list(TRANSFORM sources PREPEND ${folder}/)
  target_sources(${target} PRIVATE ${sources})
  minuend_warnings(${target})
endfunction()

# minuend_library(NAME [EXCEPT patterns...] [USES public...] [PRIVATE private...])
# Makes minuend::NAME from the calling folder.
function(minuend_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "EXCEPT;USES;PRIVATE")
  add_library(minuend_${name} STATIC)
  add_library(minuend::${name} ALIAS minuend_${name})
  minuend_sources(minuend_${name} ${CMAKE_CURRENT_SOURCE_DIR} ${arg_EXCEPT})
  set_target_properties(minuend_${name} PROPERTIES EXPORT_NAME ${name})
  target_compile_features(minuend_${name} PUBLIC cxx_std_20)
  target_include_directories(minuend_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>
                                                    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/minuend>)
  target_link_libraries(minuend_${name} PUBLIC ${arg_USES} PRIVATE ${arg_PRIVATE})
endfunction()

# minuend_choose(FEATURE WITH WITHOUT [LIBRARY...])
# WITH and WITHOUT are patterns of the sources for a build with MINUEND_FEATURE on, and off. Adds the one that is not
# needed to the caller's list `unbuilt`, and the feature's libraries to its list `libraries`.
function(minuend_choose feature with without)
  if(MINUEND_${feature})
    list(APPEND unbuilt ${without})
    list(APPEND libraries ${ARGN})
  else()
    list(APPEND unbuilt ${with})
  endif()
  return(PROPAGATE unbuilt libraries)
endfunction()

# minuend_tune(FILE... [OPTIONS options...])
# In a release build, compiles each FILE by itself, and with OPTIONS.
function(minuend_tune)
  cmake_parse_arguments(PARSE_ARGV 0 arg "" "" "OPTIONS")
  foreach(file IN LISTS arg_UNPARSED_ARGUMENTS)
    if(NOT EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${file})
      message(FATAL_ERROR "There is no ${file} to tune.")
    endif()
  endforeach()
  if(CMAKE_BUILD_TYPE STREQUAL "Release")
    set_source_files_properties(${arg_UNPARSED_ARGUMENTS} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
                                                                     COMPILE_OPTIONS "${arg_OPTIONS}")
  endif()
endfunction()

# minuend_tests(NAME FOLDER [EXCEPT patterns...] [USES libraries...])
# Makes NAME_tests from FOLDER; each Catch2 case is the CTest test NAME/case.
function(minuend_tests name folder)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "" "EXCEPT;USES")
  add_executable(${name}_tests)
  # Optimising the tests' own code costs far more build time than it saves.
  target_compile_options(${name}_tests PRIVATE -O0)
  minuend_sources(${name}_tests ${folder} ${arg_EXCEPT})
  target_link_libraries(${name}_tests PRIVATE minuend::test_support Catch2::Catch2WithMain ${arg_USES})
  set_target_properties(${name}_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests
                                                 UNITY_BUILD_BATCH_SIZE 0)
  add_dependencies(${name}_tests minuend)
  add_dependencies(cases ${name}_tests)
  # A case fails if it asserts nothing, or if its name does not survive the way from CTest to Catch2.
  catch_discover_tests(${name}_tests TEST_PREFIX "${name}/" TEST_SPEC ${MINUEND_TEST_SPEC} EXTRA_ARGS --warn NoAssertions
                       PROPERTIES TIMEOUT 300 FAIL_REGULAR_EXPRESSION "No test cases matched")
endfunction()
