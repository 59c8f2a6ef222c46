# The two kinds of target that the source folders declare.

function(minuend_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
                                           $<$<BOOL:${MINUEND_WERROR}>:-Werror>)
  # GCC 12 sees overlapping copies in std::string's operator+ that are not there (GCC bug 105651).
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
endfunction()

# minuend_library(NAME [USES public...] [PRIVATE private...])
# Makes minuend::NAME from the .cpp files of the calling folder.
function(minuend_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "USES;PRIVATE")
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_library(minuend_${name} STATIC ${sources})
  add_library(minuend::${name} ALIAS minuend_${name})
  set_target_properties(minuend_${name} PROPERTIES EXPORT_NAME ${name})
  target_compile_features(minuend_${name} PUBLIC cxx_std_20)
  target_include_directories(minuend_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>
                                                    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/minuend>)
  target_link_libraries(minuend_${name} PUBLIC ${arg_USES} PRIVATE ${arg_PRIVATE})
  minuend_warnings(minuend_${name})
endfunction()

# minuend_tests(NAME [USES libraries...])
# Makes NAME_tests from the .cpp files of the calling folder; each Catch2 case is the CTest test NAME/case.
function(minuend_tests name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "USES")
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(${name}_tests ${sources})
  target_link_libraries(${name}_tests PRIVATE minuend::test_support Catch2::Catch2WithMain ${arg_USES})
  # Optimising the tests' own code costs far more build time than it saves.
  target_compile_options(${name}_tests PRIVATE -O0)
  minuend_warnings(${name}_tests)
  add_dependencies(${name}_tests minuend)
  add_dependencies(cases ${name}_tests)
  catch_discover_tests(${name}_tests TEST_PREFIX "${name}/" TEST_SPEC ${MINUEND_TEST_SPEC} PROPERTIES TIMEOUT 300)
endfunction()
