set(unbuilt "^$")
if(NOT MINUEND_RTL)
  string(APPEND unbuilt "|cosim|--engine rtl")
endif()
if(NOT MINUEND_JIT)
  string(APPEND unbuilt "|--engine jit")
endif()

file(GLOB_RECURSE pages CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/docs/*.md)
foreach(page README.md ${pages})
  add_test(NAME "docs: ${page}" COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check_page.sh $<TARGET_FILE:minuend> ${page} ${unbuilt}
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties("docs: ${page}" PROPERTIES TIMEOUT 600)
endforeach()
