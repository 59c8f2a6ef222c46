# Each folder here is a library.
file(GLOB parts CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(part IN LISTS parts)
  cmake_path(GET part PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()

add_executable(minuend main.cpp)
target_link_libraries(minuend PRIVATE minuend::machines)
set_target_properties(minuend PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
minuend_warnings(minuend)
