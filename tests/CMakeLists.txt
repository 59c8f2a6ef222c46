find_package(Catch2 2 REQUIRED)
find_package(rapidcheck CONFIG REQUIRED)
include(Catch)
add_custom_target(cases) # every Catch2 program

# Each folder below declares its own tests.
file(GLOB_RECURSE parts CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(part IN LISTS parts)
  cmake_path(GET part PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
