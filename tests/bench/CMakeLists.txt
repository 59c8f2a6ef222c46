# Each sections/NAME.cpp defines `Section NAME_section()`.
file(GLOB sections CONFIGURE_DEPENDS sections/*.cpp)
foreach(section IN LISTS sections)
  cmake_path(GET section STEM name)
  string(APPEND declarations "Section ${name}_section();\n")
  string(APPEND calls "${name}_section(), ")
endforeach()
configure_file(section_list.cpp.in section_list.cpp @ONLY)

add_executable(minuend_bench ${CMAKE_CURRENT_BINARY_DIR}/section_list.cpp)
minuend_sources(minuend_bench ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(minuend_bench PRIVATE minuend::test_support minuend::frontend)
set_target_properties(minuend_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
add_dependencies(minuend_bench minuend)
