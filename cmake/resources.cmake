# Compiles configs/, firmware/ and the Verilog into the binary; core/io/resources.hpp reads them.
file(GLOB_RECURSE resources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} configs/* firmware/* hdl/*.v hdl/*.vh
     hdl/shim/* hdl/esi/shim/*)
list(TRANSFORM resources PREPEND ${PROJECT_SOURCE_DIR}/ OUTPUT_VARIABLE resource_paths)
set(resource_table ${PROJECT_BINARY_DIR}/generated/resource_table.cpp)

add_custom_command(
  OUTPUT ${resource_table}
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} "-DFILES=${resources}" -DOUTPUT=${resource_table} -P
          ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
  DEPENDS ${resource_paths} ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
  COMMENT "Embedding descriptions and firmware"
  VERBATIM)
add_library(minuend_resources STATIC ${resource_table})
set_target_properties(minuend_resources PROPERTIES EXPORT_NAME resources)
target_include_directories(minuend_resources PRIVATE ${PROJECT_SOURCE_DIR})
