find_package(CLI11 CONFIG REQUIRED)

set(unbuilt main.cpp manual/)
set(libraries CLI11::CLI11 SDL2::SDL2)
minuend_choose(DEBUG_WINDOW "debugger/gui/[^/]*$" debugger/gui/none/ minuend_imgui)
minuend_choose(LINE_EDITOR debugger/cli/line_editor.cpp debugger/cli/none/ PkgConfig::libedit)
minuend_choose(SOUP "soup/[^/]*$" soup/none/)
minuend_library(frontend EXCEPT ${unbuilt} USES minuend::hdl $<TARGET_NAME_IF_EXISTS:minuend::soup> PRIVATE ${libraries})
target_compile_definitions(minuend_frontend PRIVATE MINUEND_VERSION="${PROJECT_VERSION}")
# Parsing takes microseconds, and optimising CLI11 takes half a minute.
minuend_tune(cli/command_line.cpp OPTIONS -O0)

if(MINUEND_MPI)
  # The library is opened only under a launcher, so that no other command needs it or waits for it.
  list(GET MPI_C_LIBRARIES 0 mpi_library)
  file(REAL_PATH ${mpi_library} mpi_library)
  string(REGEX REPLACE "(\\.so\\.[0-9]+)[.0-9]*$" "\\1" mpi_library ${mpi_library})
  target_link_libraries(minuend_frontend PRIVATE ${CMAKE_DL_LIBS})
  target_include_directories(minuend_frontend SYSTEM PRIVATE ${MPI_C_INCLUDE_DIRS})
  target_compile_definitions(minuend_frontend PRIVATE MINUEND_MPI_LIBRARY="${mpi_library}" OMPI_SKIP_MPICXX
                                                      MPICH_SKIP_MPICXX)
  set_property(GLOBAL PROPERTY minuend_mpiexec ${MPIEXEC_EXECUTABLE})
endif()

add_executable(minuend main.cpp)
target_link_libraries(minuend PRIVATE minuend::frontend)
set_target_properties(minuend PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
minuend_warnings(minuend)

add_subdirectory(manual)
