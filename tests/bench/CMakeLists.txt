# sections/NAME.cpp defines `Section NAME_section()`. If it needs more to build, sections/NAME.cmake says so.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
file(GLOB section_sources CONFIGURE_DEPENDS sections/*.cpp)
file(GLOB section_settings CONFIGURE_DEPENDS sections/*.cmake)

foreach(source IN LISTS section_sources)
  cmake_path(GET source STEM name)
  string(APPEND declarations "Section ${name}_section();\n")
  string(APPEND calls "${name}_section(), ")
endforeach()
configure_file(section_list.cpp.in section_list.cpp @ONLY)

add_executable(minuend_bench ${sources} ${section_sources} ${CMAKE_CURRENT_BINARY_DIR}/section_list.cpp)
target_link_libraries(minuend_bench PRIVATE minuend::test_support minuend::terminal)
set_target_properties(minuend_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
minuend_warnings(minuend_bench)
add_dependencies(minuend_bench minuend)

foreach(settings IN LISTS section_settings)
  include(${settings})
endforeach()
